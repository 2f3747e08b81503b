package org.isophase.image;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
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

  /** The mapping that a function computes, which must leave its argument as it is. */
  static Transform of(int dimension, UnaryOperator<double[]> function) {
    /** The dimension answers {@link #dimension}. */
    record Computed(int dimension, UnaryOperator<double[]> function) implements Transform {
      @Override
      public void apply(double[] point, double[] result) {
        System.arraycopy(function.apply(point), 0, result, 0, dimension);
      }
    }
    return new Computed(dimension, function);
  }

  /** The number of coordinates of a point. */
  int dimension();

  /**
   * The same mapping with more or fewer coordinates. Added ones stay as they are, and dropped ones
   * are taken as 0.
   */
  default Transform withDimension(int dimension) {
    if (dimension == dimension()) {
      return this;
    }
    return of(
        dimension,
        point -> {
          double[] moved = apply(Arrays.copyOf(point, dimension()));
          double[] all = point.clone();
          System.arraycopy(moved, 0, all, 0, Math.min(dimension, moved.length));
          return all;
        });
  }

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
