package org.isophase.image;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Rotations about the origin in two and three dimensions. Angles are radians, counterclockwise
 * about the axis.
 */
public final class Rotations {
  private Rotations() {}

  /** In the plane, from one angle. In space, from a rotation vector: the axis times the angle. */
  public static AffineTransform of(double... vector) {
    if (vector.length == 1) {
      return of(0, 0, vector[0]).withDimension(2);
    }
    double angle = Vectors.length(vector);
    double scale = angle > 0 ? Math.sin(angle / 2) / angle : 0;
    return ofQuaternion(
        Math.cos(angle / 2), scale * vector[0], scale * vector[1], scale * vector[2]);
  }

  /** From a quaternion of any length but zero. */
  public static AffineTransform ofQuaternion(double w, double x, double y, double z) {
    double s = 2 / (w * w + x * x + y * y + z * z);
    return AffineTransform.of(
        new double[] {
          1 - s * (y * y + z * z),
          s * (x * y - w * z),
          s * (x * z + w * y),
          s * (x * y + w * z),
          1 - s * (x * x + z * z),
          s * (y * z - w * x),
          s * (x * z - w * y),
          s * (y * z + w * x),
          1 - s * (x * x + y * y)
        },
        new double[3]);
  }

  /** The unit quaternion (w, x, y, z), with w ≥ 0, of a rotation in space. */
  public static double[] quaternion(AffineTransform rotation) {
    double[] m = rotation.linear();
    double[][] products = {
      {1 + m[0] + m[4] + m[8], m[7] - m[5], m[2] - m[6], m[3] - m[1]},
      {m[7] - m[5], 1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6]},
      {m[2] - m[6], m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7]},
      {m[3] - m[1], m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8]}
    };
    // Each row is the quaternion times one of its components; the largest is the most accurate.
    int best = 0;
    for (int i = 1; i < 4; i++) {
      best = products[i][i] > products[best][best] ? i : best;
    }
    return Vectors.times(Vectors.unit(products[best]), products[best][0] < 0 ? -1 : 1);
  }

  /**
   * What {@link #of} takes, for the rotation nearest to an invertible transform's linear part. A
   * mirroring of the first axis is set aside.
   */
  public static double[] vectorOf(AffineTransform transform) {
    int n = transform.dimension();
    AffineTransform proper =
        transform.determinant() > 0
            ? transform
            : AffineTransform.scaling(-1).withDimension(n).then(transform);
    double[] q = quaternion(nearestOrthogonal(proper).withDimension(3));
    double[] axis = Arrays.copyOfRange(q, 1, 4);
    double sine = Vectors.length(axis);
    double[] vector = Vectors.times(axis, sine > 0 ? 2 * Math.atan2(sine, q[0]) / sine : 0);
    return n == 2 ? new double[] {vector[2]} : vector;
  }

  /** The orthogonal factor of the polar decomposition, by Newton's iteration. */
  public static AffineTransform nearestOrthogonal(AffineTransform transform) {
    int n = transform.dimension();
    DMatrixRMaj matrix = DMatrixRMaj.wrap(n, n, transform.linear());
    DMatrixRMaj inverse = new DMatrixRMaj(n, n);
    for (int step = 0; step < 30; step++) {
      CommonOps_DDRM.invert(matrix, inverse);
      CommonOps_DDRM.transpose(inverse);
      CommonOps_DDRM.add(0.5, matrix, 0.5, inverse, matrix);
    }
    return AffineTransform.of(matrix.getData(), new double[n]);
  }
}
