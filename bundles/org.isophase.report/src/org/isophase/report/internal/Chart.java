package org.isophase.report.internal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.isophase.api.Plot;

/** Draws a plot as inline SVG. */
public final class Chart {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart, and a grey. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0, 0x888888
  };

  private static final int LEFT = 64;
  private static final int RIGHT = 425;
  private static final int TOP = 32;
  private static final int BOTTOM = 190;
  private static final int LINE = 16;

  private final StringBuilder svg = new StringBuilder();
  private final Axis horizontal;
  private final Axis vertical;

  /**
   * Round ticks around a range of values. An axis of whole numbers counts, and has no fractions.
   */
  private record Axis(double first, double step, int steps) {
    static Axis around(List<Plot.Series> all, boolean x) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      boolean counts = true;
      for (Plot.Series series : all) {
        for (double value : x ? series.x() : series.y()) {
          counts &= !Double.isFinite(value) || value == Math.rint(value);
          low = Double.isFinite(value) ? Math.min(low, value) : low;
          high = Double.isFinite(value) ? Math.max(high, value) : high;
        }
      }
      if (low > high) {
        return new Axis(0, 1, 1);
      }
      // Labels have three digits, which must tell the ticks apart.
      double span = Math.max(high - low, Math.max(0.04 * Math.abs(low), 1e-12));
      double power = Math.pow(10, Math.floor(Math.log10(span / 5)));
      double step =
          power * (span > 25 * power ? 10 : span > 10 * power ? 5 : span > 5 * power ? 2 : 1);
      step = counts ? Math.max(1, step) : step;
      return new Axis(
          Math.floor(low / step),
          step,
          (int) Math.max(1, Math.ceil(high / step) - Math.floor(low / step)));
    }

    double tick(int index) {
      return (first + index) * step;
    }

    long place(double value, int from, int to) {
      return Math.round(from + (to - from) * (value / step - first) / steps);
    }
  }

  private Chart(Plot plot) {
    horizontal = Axis.around(plot.series(), true);
    vertical = Axis.around(plot.series(), false);
  }

  /** The element for a plot. Points that are not finite are left out. */
  public static String of(Plot plot) {
    Chart chart = new Chart(plot);
    chart.frame(plot);
    List<String> names = new ArrayList<>();
    for (Plot.Series series : plot.series()) {
      if (!names.contains(series.name())) {
        names.add(series.name());
      }
      chart.draw(series, css(names.indexOf(series.name())));
    }
    int entries = names.size() > 1 ? names.size() : 0;
    for (int i = 0; i < entries; i++) {
      chart.text(
          LEFT + 185 * (i % 2),
          BOTTOM + 54 + LINE * (i / 2),
          "fill=\"" + css(i) + "\"",
          "● " + names.get(i));
    }
    return "<svg role=\"img\" aria-label=\""
        + Html.escaped(plot.title())
        + "\" viewBox=\"0 0 440 "
        + (BOTTOM + 46 + LINE * Math.ceilDiv(entries, 2))
        + "\">"
        + chart.svg
        + "</svg>";
  }

  /** The colour 0xRRGGBB of a series. */
  public static int colour(int series) {
    return COLOURS[series % COLOURS.length];
  }

  private static String css(int series) {
    return "#" + HexFormat.of().toHexDigits(colour(series), 6);
  }

  private void frame(Plot plot) {
    String centred = "text-anchor=\"middle\"";
    text(LEFT, 18, "font-weight=\"600\"", plot.title());
    text((LEFT + RIGHT) / 2, BOTTOM + 34, centred, plot.horizontalLabel());
    text(-(TOP + BOTTOM) / 2, 12, centred + " transform=\"rotate(-90)\"", plot.verticalLabel());
    for (int i = 0; i <= horizontal.steps; i++) {
      text(
          horizontal.place(horizontal.tick(i), LEFT, RIGHT),
          BOTTOM + LINE,
          centred,
          Html.number(horizontal.tick(i)));
    }
    for (int i = 0; i <= vertical.steps; i++) {
      long y = vertical.place(vertical.tick(i), BOTTOM, TOP);
      text(LEFT - 6, y + 4, "text-anchor=\"end\"", Html.number(vertical.tick(i)));
      svg.append("<path stroke=\"#d9dde3\" d=\"M" + LEFT + " ")
          .append(y)
          .append("H" + RIGHT + "\"/>");
    }
  }

  private void draw(Plot.Series series, String colour) {
    double[] x = series.x();
    double[] y = series.y();
    svg.append("<path fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" stroke=\"")
        .append(colour)
        .append("\" stroke-width=\"")
        .append(series.isLine() ? 2 : x.length > 20 ? 4 : 8)
        .append("\" d=\"");
    boolean joined = false;
    for (int i = 0; i < x.length; i++) {
      boolean finite = Double.isFinite(x[i] + y[i]);
      if (finite) {
        svg.append(joined ? 'L' : 'M')
            .append(horizontal.place(x[i], LEFT, RIGHT))
            .append(' ')
            .append(vertical.place(y[i], BOTTOM, TOP))
            .append(joined ? "" : "h0");
      }
      joined = finite && series.isLine();
    }
    svg.append("\"/>");
  }

  private void text(long x, long y, String attributes, String text) {
    svg.append("<text x=\"")
        .append(x)
        .append("\" y=\"")
        .append(y)
        .append("\" ")
        .append(attributes)
        .append('>')
        .append(Html.escaped(text))
        .append("</text>");
  }
}
