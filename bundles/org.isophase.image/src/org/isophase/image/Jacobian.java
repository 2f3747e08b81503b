package org.isophase.image;

import java.util.Arrays;
import org.isophase.image.internal.CornerJacobians;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** How a transform turns and stretches the space about a point. */
public final class Jacobian {
  private Jacobian() {}

  /**
   * The linear transform that agrees with any other about a point, by central differences. Its
   * matrix is the Jacobian matrix in physical space.
   *
   * @param step the distance to either side, such as half of a field's spacing
   */
  public static AffineTransform at(Transform transform, double[] point, double step) {
    if (transform instanceof AffineTransform affine) {
      return affine;
    }
    int n = transform.dimension();
    double[] matrix = new double[n * n];
    double[] probe = point.clone();
    for (int axis = 0; axis < n; axis++) {
      probe[axis] = point[axis] + step;
      double[] ahead = transform.apply(probe);
      probe[axis] = point[axis] - step;
      double[] behind = transform.apply(probe);
      probe[axis] = point[axis];
      for (int row = 0; row < n; row++) {
        matrix[row * n + axis] = (ahead[row] - behind[row]) / (2 * step);
      }
    }
    return AffineTransform.of(matrix, new double[n]).taking(point, transform.apply(point));
  }

  /**
   * The factor by which a transform enlarges the volume at each voxel of a grid, by central
   * differences. It is not positive where a deformation folds; a mirror as a whole is no fold.
   */
  public static ScalarImage determinants(Transform transform, Grid grid, Workers workers) {
    Shape shape = grid.shape();
    float[] values = new float[shape.size()];
    if (transform instanceof AffineTransform affine) {
      Arrays.fill(values, (float) Math.abs(affine.determinant()));
      return new ScalarImage(grid, values);
    }
    DisplacementField field =
        transform instanceof DisplacementField given
            ? given.grid().coincidesWith(grid) ? given : given.on(grid, workers)
            : DisplacementField.sampled(transform, grid, workers);
    double linear = Math.abs(field.linear().determinant());
    workers.forRanges(
        values.length,
        30,
        (from, to) -> {
          double[] m = new double[9];
          for (int at = from; at < to; at++) {
            ofSteps(field, at, m);
            values[at] = (float) (linear * determinant(m));
          }
        });
    return new ScalarImage(grid, values);
  }

  /**
   * For each voxel of a field, the least such factor in the corners of the cells that meet there.
   * This finds the small folds that central differences average away.
   */
  public static ScalarImage leastDeterminants(DisplacementField field, Workers workers) {
    float[][] steps = field.steps();
    float[] least = CornerJacobians.least(field.grid().shape(), steps, workers);
    float linear = (float) Math.abs(field.linear().determinant());
    for (int i = 0; i < least.length; i++) {
      least[i] *= linear;
    }
    return new ScalarImage(field.grid(), least);
  }

  /**
   * Fills a 3×3 matrix, by rows, with the derivatives of index + step along the axes of a field's
   * grid at a flat offset. The linear part is left out. Differences are one-sided at the border.
   */
  public static void ofSteps(DisplacementField field, int voxel, double[] matrix) {
    Shape shape = field.grid().shape();
    Arrays.fill(matrix, 0);
    for (int axis = 0, stride = 1; axis < 3; stride *= shape.length(axis++)) {
      int index = voxel / stride % shape.length(axis);
      int back = Math.min(1, index);
      int ahead = Math.min(1, shape.length(axis) - 1 - index);
      for (int part = 0; back + ahead > 0 && part < field.dimension(); part++) {
        float[] steps = field.steps(part);
        matrix[3 * part + axis] =
            (steps[voxel + ahead * stride] - steps[voxel - back * stride]) / (ahead + back);
      }
      matrix[4 * axis] += 1;
    }
  }

  private static double determinant(double[] m) {
    return m[0] * (m[4] * m[8] - m[5] * m[7])
        - m[1] * (m[3] * m[8] - m[5] * m[6])
        + m[2] * (m[3] * m[7] - m[4] * m[6]);
  }
}
