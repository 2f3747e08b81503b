package org.isophase.api;

import java.util.List;

/**
 * Curves and points over two linear axes. Immutable.
 *
 * @param title what the plot shows
 * @param horizontalLabel the label of the horizontal axis
 * @param verticalLabel the label of the vertical axis
 * @param series the curves and points, in drawing order
 */
public record Plot(
    String title, String horizontalLabel, String verticalLabel, List<Series> series) {

  /**
   * One curve or cloud of points. Series with one name share a colour.
   *
   * @param name the name in the legend
   * @param isLine whether the points are joined
   */
  public record Series(String name, double[] x, double[] y, boolean isLine) {

    /** Checks and copies its arguments. */
    public Series {
      if (x.length != y.length) {
        throw new IllegalArgumentException(
            name + " has " + x.length + " x and " + y.length + " y values");
      }
      x = x.clone();
      y = y.clone();
    }

    /** The horizontal coordinates. */
    public double[] x() {
      return x.clone();
    }

    /** The vertical coordinates. */
    public double[] y() {
      return y.clone();
    }
  }

  /** An empty plot. The labels carry the units. */
  public static Plot of(String title, String horizontalLabel, String verticalLabel) {
    return new Plot(title, horizontalLabel, verticalLabel, List.of());
  }

  /** This plot and a curve. */
  public Plot withLine(String name, double[] x, double[] y) {
    return with(new Series(name, x, y, true));
  }

  /** This plot and separate points. */
  public Plot withPoints(String name, double[] x, double[] y) {
    return with(new Series(name, x, y, false));
  }

  private Plot with(Series more) {
    return new Plot(title, horizontalLabel, verticalLabel, Evidence.append(series, more));
  }
}
