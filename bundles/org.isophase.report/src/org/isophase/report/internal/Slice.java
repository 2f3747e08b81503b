package org.isophase.report.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A plane through the fixed image, with square pixels, as radiologists view it.
 *
 * @param left the side of the body at the picture's left; empty for a plain picture
 */
record Slice(String name, String left, String top, Grid grid) {
  private static final int LEAST_PIXELS = 160;
  private static final int MOST_PIXELS = 512;

  /** A picture itself, or the three anatomical planes through a point. */
  static List<Slice> through(Grid fixed, double[] point) {
    if (fixed.dimension() == 2) {
      double pixel =
          Math.max(
                  fixed.shape().length(0) * fixed.spacing(0),
                  fixed.shape().length(1) * fixed.spacing(1))
              / MOST_PIXELS;
      return List.of(new Slice("", "", "", fixed.withSpacing(pixel, pixel)));
    }
    double[] low = fixed.centre();
    double[] high = fixed.centre();
    for (double[] corner : fixed.corners()) {
      Arrays.setAll(low, axis -> Math.min(low[axis], corner[axis] - fixed.meanSpacing() / 2));
      Arrays.setAll(high, axis -> Math.max(high[axis], corner[axis] + fixed.meanSpacing() / 2));
    }
    double widest = Arrays.stream(Vectors.minus(high, low)).max().orElseThrow();
    double pixel =
        Math.clamp(
            Arrays.stream(fixed.spacings()).min().orElseThrow(),
            widest / MOST_PIXELS,
            widest / LEAST_PIXELS);
    return List.of(
        new Slice("axial", "R", "A", plane(0, 1, low, high, point, pixel)),
        new Slice("coronal", "R", "S", plane(0, 2, low, high, point, pixel)),
        new Slice("sagittal", "A", "S", plane(1, 2, low, high, point, pixel)));
  }

  int width() {
    return grid.shape().length(0);
  }

  int height() {
    return grid.shape().length(1);
  }

  /** A scan's values on this plane, its useful range running from black to white. */
  byte[] grey(Scan scan, Transform fixedToScan, Workers workers) {
    float[] values =
        new Resampler(grid, fixedToScan, Interpolation.LINEAR)
            .resample(scan.image(), Float.NaN, workers)
            .values();
    float low = scan.intensities().low();
    float scale = 255 / (scan.intensities().high() - low);
    byte[] grey = new byte[values.length];
    for (int i = 0; i < grey.length; i++) {
      grey[i] = (byte) Math.clamp((int) ((values[i] - low) * scale), 0, 255);
    }
    return grey;
  }

  /** An element that shows pixels of this plane. */
  String picture(byte[] pixels, String description) {
    return "<img alt=\""
        + (description + " " + name).strip()
        + "\" src=\""
        + Png.dataUri(pixels, width(), height())
        + "\">";
  }

  /** The labelled frame around pictures of this plane. Frames in a row get one height. */
  String figure(String pictures) {
    return "<figure style=\"flex:"
        + Html.number(100.0 * width() / height())
        + " 1 0;aspect-ratio:"
        + width()
        + "/"
        + height()
        + "\">"
        + pictures
        + "<i class=\"left\">"
        + left
        + "</i><i class=\"top\">"
        + top
        + "</i>"
        + Html.element("figcaption", name)
        + "</figure>";
  }

  private static Grid plane(
      int right, int down, double[] low, double[] high, double[] point, double pixel) {
    double[] linear = new double[9];
    linear[3 * right] = pixel;
    linear[3 * down + 1] = down == 2 ? -pixel : pixel;
    linear[3 * (3 - right - down) + 2] = pixel;
    double[] origin = point.clone();
    origin[right] = low[right];
    origin[down] = down == 2 ? high[down] : low[down];
    return new Grid(
        Shape.of(
            1 + (int) ((high[right] - low[right]) / pixel),
            1 + (int) ((high[down] - low[down]) / pixel),
            1),
        AffineTransform.of(linear, origin));
  }
}
