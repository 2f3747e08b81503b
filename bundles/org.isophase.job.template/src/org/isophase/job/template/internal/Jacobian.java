package org.isophase.job.template.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The map for morphometry: the subject's volume over the template's, voxel by voxel. */
final class Jacobian {
  private Jacobian() {}

  /** The determinant on a grid, of a linear transform or of a field that is given on that grid. */
  static ScalarImage of(Transform templateToSubject, Grid grid, Workers workers) {
    Shape shape = grid.shape();
    float[] values = new float[shape.size()];
    if (!(templateToSubject instanceof DisplacementField field)) {
      Arrays.fill(values, (float) Math.abs(((AffineTransform) templateToSubject).determinant()));
      return new ScalarImage(grid, values);
    }
    double linear = Math.abs(field.linear().determinant());
    workers.forRanges(
        values.length,
        30,
        (from, to) -> {
          double[] m = {1, 0, 0, 0, 1, 0, 0, 0, 1};
          for (int at = from; at < to; at++) {
            for (int axis = 0; axis < field.dimension(); axis++) {
              int stride = shape.stride(axis);
              int index = at / stride % shape.length(axis);
              int back = Math.min(1, index);
              int ahead = Math.min(1, shape.length(axis) - 1 - index);
              for (int part = 0; part < field.dimension(); part++) {
                float[] steps = field.steps(part);
                m[3 * part + axis] =
                    (part == axis ? 1 : 0)
                        + (steps[at + ahead * stride] - steps[at - back * stride]) / (ahead + back);
              }
            }
            values[at] =
                (float)
                    (linear
                        * (m[0] * (m[4] * m[8] - m[5] * m[7])
                            - m[1] * (m[3] * m[8] - m[5] * m[6])
                            + m[2] * (m[3] * m[7] - m[4] * m[6])));
          }
        });
    return new ScalarImage(grid, values);
  }
}
