package org.isophase.report.internal;

import java.util.List;
import java.util.Locale;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/** Draws a picture and its marks as a figure of SVG. */
public final class Sketch {
  /** The longer side, in the units of strokes and letters: about the pixels of the page. */
  private static final double SIDE = 1000;

  /** A shorter line has no room for its label. */
  private static final double LABELLED = 60;

  private static final String PLAIN = "stroke=\"#56b4e9\"";
  private static final String FLAGGED =
      "stroke=\"#ff9000\" stroke-width=\"3\" stroke-dasharray=\"8 4\"";

  private Sketch() {}

  /** A box or a line between two points. */
  public record Stroke(boolean box, double[] from, double[] to, String label, boolean flagged) {}

  /**
   * The figure of one grey layer, or of a magenta and a green one.
   *
   * @param alone whether it takes the page's width, and not a quarter of it
   */
  public static String of(
      String caption, List<ScalarImage> layers, List<Stroke> strokes, boolean alone) {
    Grid grid = layers.getFirst().grid();
    double width = grid.shape().length(0) * grid.spacing(0);
    double height = grid.shape().length(1) * grid.spacing(1);
    double scale = SIDE / Math.max(width, height);
    var svg =
        new StringBuilder("<figure style=\"margin:0;width:" + (alone ? "100%" : "240px") + "\">");
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg viewBox=\"0 0 %1$.1f %2$.1f\" role=\"img\""
                + " style=\"display:block;max-height:1000px\" fill=\"none\" font-size=\"14\""
                + " text-anchor=\"middle\"><image width=\"%1$.1f\" height=\"%2$.1f\""
                + " preserveAspectRatio=\"none\" href=\"%3$s\"/>",
            scale * width,
            scale * height,
            picture(layers)));
    AffineTransform toPage =
        grid.physicalToIndex().then(AffineTransform.scaling(Vectors.times(grid.spacings(), scale)));
    for (Stroke stroke : strokes) {
      svg.append(stroke(stroke, toPage.apply(stroke.from), toPage.apply(stroke.to)));
    }
    return svg.append("</svg><figcaption>")
        .append(Html.element("small", caption))
        .append("</figcaption></figure>\n")
        .toString();
  }

  private static String stroke(Stroke stroke, double[] from, double[] to) {
    // A line leaves out its ends, so that the links of a tile do not hide it.
    double[] step = Vectors.minus(to, from);
    double[] start = stroke.box ? from : Vectors.plus(from, Vectors.times(step, 0.3));
    String path =
        String.format(
            Locale.ROOT,
            stroke.box
                ? "<path pointer-events=\"all\" d=\"M%.1f %.1fh%3$.1fv%4$.1fH%1$.1fz\""
                    + " %5$s>%6$s</path>"
                : "<path d=\"M%.1f %.1fl%.1f %.1f\" %s>%s</path>",
            start[0],
            start[1],
            (stroke.box ? 1 : 0.4) * step[0],
            (stroke.box ? 1 : 0.4) * step[1],
            stroke.flagged
                ? FLAGGED
                : PLAIN + (stroke.box ? " opacity=\"0.5\"" : " stroke-width=\"2\""),
            Html.element("title", stroke.label));
    return stroke.box || Vectors.length(step) < LABELLED
        ? path
        : path
            + String.format(
                Locale.ROOT,
                "<text x=\"%.1f\" y=\"%.1f\" fill=\"#fff\" stroke=\"#000\" stroke-width=\"3\""
                    + " paint-order=\"stroke\">%s</text>",
                from[0] + step[0] / 2,
                from[1] + step[1] / 2 + 5,
                Html.escaped(stroke.label));
  }

  private static String picture(List<ScalarImage> layers) {
    Intensities range = Intensities.of(layers.getFirst().values());
    float low = range.low();
    float scale = 255 / (range.high() - low);
    int colours = layers.size() > 1 ? 3 : 1;
    byte[] pixels = new byte[colours * layers.getFirst().values().length];
    for (int i = 0; i < pixels.length; i++) {
      float value = layers.get(i % colours % 2).values()[i / colours];
      pixels[i] = (byte) Math.clamp((int) (scale * (value - low)), 0, 255);
    }
    Shape shape = layers.getFirst().grid().shape();
    return Html.dataUri(pixels, shape.length(0), shape.length(1));
  }
}
