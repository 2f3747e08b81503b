package org.isophase.report.view;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/**
 * A rectangle of square pixels in space.
 *
 * @param pixelToSpace takes a column, a row and a depth in pixels to a point
 */
public record Viewport(AffineTransform pixelToSpace, int width, int height) {
  /**
   * The view of a slice.
   *
   * @param focus appears in the middle
   * @param through the slice holds this point
   */
  public static Viewport of(
      ViewPlane plane, double[] focus, double[] through, double pixel, int width, int height) {
    double[] middle =
        Vectors.plus(
            focus,
            Vectors.times(
                plane.normal(), Vectors.dot(plane.normal(), Vectors.minus(through, focus))));
    return new Viewport(
        AffineTransform.scaling(pixel, pixel, pixel)
            .then(plane.axes())
            .taking(new double[] {(width - 1) / 2.0, (height - 1) / 2.0, 0}, middle),
        width,
        height);
  }

  /** The size of a pixel at which a grid just fits a view. */
  public static double fitting(ViewPlane plane, Grid grid, int width, int height) {
    return Math.max(
        extent(plane, grid, 0) / Math.max(1, width), extent(plane, grid, 1) / Math.max(1, height));
  }

  /** The view that just holds a grid, of the slice through a point. */
  public static Viewport around(ViewPlane plane, Grid grid, double[] through, double pixel) {
    int width = (int) Math.max(1, Math.round(extent(plane, grid, 0) / pixel));
    int height = (int) Math.max(1, Math.round(extent(plane, grid, 1) / pixel));
    return of(plane, grid.centre(), through, pixel, width, height);
  }

  /** The same rectangle with more pixels, for a screen of so many times the usual density. */
  public Viewport denser(double times) {
    double[] corner = {-0.5, -0.5, 0};
    return new Viewport(
        AffineTransform.scaling(1 / times, 1 / times, 1 / times)
            .taking(corner, corner)
            .then(pixelToSpace),
        (int) Math.round(width * times),
        (int) Math.round(height * times));
  }

  /** The point under a pixel. */
  public double[] point(double column, double row) {
    return pixelToSpace.apply(column, row, 0);
  }

  /** The column, the row and the depth of a point. */
  public double[] pixel(double[] point) {
    return pixelToSpace.inverse().apply(point);
  }

  /** How far a grid reaches to the right (0) or down (1). */
  private static double extent(ViewPlane plane, Grid grid, int side) {
    double extent = 0;
    for (int axis = 0; axis < 3; axis++) {
      extent +=
          grid.shape().length(axis)
              * Math.abs(
                  Vectors.dot(plane.axes().column(side), grid.indexToPhysical().column(axis)));
    }
    return extent;
  }

  /** The pixels as a grid of one slice. */
  public Grid grid() {
    return new Grid(Shape.of(width, height, 1), pixelToSpace);
  }
}
