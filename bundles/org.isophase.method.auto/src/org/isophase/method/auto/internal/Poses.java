package org.isophase.method.auto.internal;

import java.util.Arrays;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;

/** Small facts about linear transforms. */
final class Poses {
  private Poses() {}

  static AffineTransform scaling(int dimension, double factor) {
    double[] factors = new double[dimension];
    Arrays.fill(factors, factor);
    return AffineTransform.scaling(factors);
  }

  /** The inverse, without the negative zeros that would show in a file. */
  static AffineTransform inverse(AffineTransform pose) {
    AffineTransform inverse = pose.inverse();
    return AffineTransform.of(
        Arrays.stream(inverse.linear()).map(value -> value + 0.0).toArray(),
        Arrays.stream(inverse.offset()).map(value -> value + 0.0).toArray());
  }

  /** The factor by which lengths grow on average. */
  static double growth(AffineTransform pose) {
    return Math.pow(Math.abs(pose.determinant()), 1.0 / pose.dimension());
  }

  /** The reflection in the plane through a point with a unit normal. */
  static AffineTransform reflection(double[] point, double[] normal) {
    int n = normal.length;
    double[] matrix = new double[n * n];
    Arrays.setAll(matrix, i -> (i / n == i % n ? 1 : 0) - 2 * normal[i / n] * normal[i % n]);
    return AffineTransform.of(matrix, new double[n]).taking(point, point);
  }

  /** The pose that takes each fixed voxel to the moving voxel with the same index. */
  static AffineTransform still(RegistrationRequest pair) {
    return pair.fixed().grid().physicalToIndex().then(pair.moving().grid().indexToPhysical());
  }
}
