package org.isophase.format.dicom.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Numbers;

/** Grids whose axes are at right angles and right-handed, as DICOM's must be. */
final class Cuboids {
  private Cuboids() {}

  /** The axes of a plane with a normal, of which the first is as near to a direction as can be. */
  static AffineTransform axes(double[] normal, double[] across) {
    double[] w = Vectors.unit(normal);
    double[] v = Vectors.unit(Vectors.cross(w, across));
    return AffineTransform.ofColumns(new double[3], Vectors.cross(v, w), v, w);
  }

  /** One that covers a grid, and has the same points unless that is sheared. */
  static Grid around(Grid grid) {
    AffineTransform place = grid.indexToPhysical();
    AffineTransform axes = axes(Vectors.cross(place.column(0), place.column(1)), place.column(0));
    double[] steps =
        IntStream.range(0, 3)
            .mapToDouble(axis -> Math.abs(Vectors.dot(axes.column(axis), place.column(axis))))
            .toArray();
    return around(grid.corners(), AffineTransform.scaling(steps).then(axes), 0).whole();
  }

  /**
   * The least grid with these steps that covers chains of points and a margin of so many voxels.
   */
  static LargeGrid around(List<double[]> chains, AffineTransform steps, int margin) {
    double[][] bounds = bounds(chains, steps.inverse());
    return new LargeGrid(
        Region.of(
            Numbers.counts(
                IntStream.range(0, 3)
                    .mapToDouble(
                        axis ->
                            Math.ceil(bounds[1][axis] - bounds[0][axis] - 1e-3) + 1 + 2.0 * margin)
                    .toArray())),
        AffineTransform.translation(Arrays.stream(bounds[0]).map(least -> least - margin).toArray())
            .then(steps));
  }

  /**
   * The least and the greatest coordinates of chains of points that are taken through a transform.
   */
  static double[][] bounds(List<double[]> chains, Transform transform) {
    double[][] bounds = new double[2][3];
    Arrays.fill(bounds[0], Double.POSITIVE_INFINITY);
    Arrays.fill(bounds[1], Double.NEGATIVE_INFINITY);
    for (double[] chain : chains) {
      for (int at = 0; at < chain.length; at += 3) {
        double[] point = transform.apply(Arrays.copyOfRange(chain, at, at + 3));
        for (int axis = 0; axis < 3; axis++) {
          bounds[0][axis] = Math.min(bounds[0][axis], point[axis]);
          bounds[1][axis] = Math.max(bounds[1][axis], point[axis]);
        }
      }
    }
    return bounds;
  }
}
