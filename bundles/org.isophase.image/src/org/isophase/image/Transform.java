package org.isophase.image;

import java.util.List;
import org.jspecify.annotations.NonNull;
import org.osgi.annotation.versioning.ConsumerType;

/** A mapping of points. Implementations are immutable, so threads may share them. */
@ConsumerType
public interface Transform {
  /**
   * The mapping that applies transforms of one dimension in their order. Linear ones in a row merge
   * into one.
   */
  static Transform chain(List<? extends @NonNull Transform> transforms) {
    return TransformChain.of(transforms);
  }

  /** The number of coordinates of a point. */
  int dimension();

  /** Writes the image of {@code point} into {@code result}, which must be another array. */
  void apply(double[] point, double[] result);

  /** The image of a point. */
  default double[] apply(double... point) {
    if (point.length != dimension()) {
      throw new IllegalArgumentException(
          "A point needs " + dimension() + " coordinates, got " + point.length);
    }
    double[] result = new double[point.length];
    apply(point, result);
    return result;
  }
}
