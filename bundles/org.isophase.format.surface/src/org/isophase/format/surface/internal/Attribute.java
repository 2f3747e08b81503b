package org.isophase.format.surface.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.isophase.image.AffineTransform;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Numbers that belong to each vertex, cell or corner of a mesh. The array must not change.
 *
 * @param values {@code width} of them for each
 * @param declaration how a VTK file announced it; empty for any other
 */
record Attribute(
    String name, Role role, PixelType type, int width, double[] values, String declaration) {
  /** What a move does to the numbers. */
  enum Role {
    PLAIN,
    NORMAL,
    VECTOR,
    TENSOR
  }

  Attribute(String name, Role role, PixelType type, int width, double[] values) {
    this(name, role, type, width, values, "");
  }

  /** Positions or directions in single precision. */
  static Attribute ofTriples(String name, Role role, double[] values) {
    return new Attribute(name, role, PixelType.FLOAT32, 3, values);
  }

  int size() {
    return values.length / width;
  }

  double[] get(int index) {
    return Arrays.copyOfRange(values, index * width, (index + 1) * width);
  }

  /** Other numbers of the same kind. Whole numbers become real if they have been moved. */
  Attribute with(double[] others, boolean moved) {
    PixelType stored = moved && type.isInteger() ? PixelType.FLOAT32 : type;
    return new Attribute(name, role, stored, width, others, declaration);
  }

  /** The entries with these indices. */
  Attribute picked(int[] indices) {
    double[] picked = new double[indices.length * width];
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(values, indices[i] * width, picked, i * width, width);
    }
    return with(picked, false);
  }

  /** With a further entry between each two parents. Whole numbers may be labels, and are copied. */
  Attribute extended(int[] parents) {
    double[] all = Arrays.copyOf(values, values.length + parents.length / 2 * width);
    for (int i = 0, at = values.length; i < parents.length; i += 2) {
      for (int k = 0; k < width; k++) {
        double first = all[parents[i] * width + k];
        all[at++] = type.isInteger() ? first : (first + all[parents[i + 1] * width + k]) / 2;
      }
    }
    return with(all, false);
  }

  /** After a move that has a Jacobian matrix at each entry. */
  Attribute turned(IntFunction<AffineTransform> jacobians, Workers workers) {
    if (role == Role.PLAIN) {
      return this;
    }
    double[] turned = new double[values.length];
    workers.forRanges(
        size(),
        500,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            System.arraycopy(turned(get(i), jacobians.apply(i)), 0, turned, i * width, width);
          }
        });
    return with(turned, true);
  }

  private double[] turned(double[] value, AffineTransform jacobian) {
    if (role == Role.VECTOR) {
      return jacobian.applyToVector(value);
    }
    double[] result = new double[width];
    if (role == Role.TENSOR) {
      double[] turn = Rotations.nearestOrthogonal(jacobian).linear();
      for (int i = 0; i < 81; i++) {
        result[i / 9] += turn[i / 27 * 3 + i % 9 / 3] * value[i % 9] * turn[i / 9 % 3 * 3 + i % 3];
      }
      return result;
    }
    // A normal goes through the inverse transpose, whose columns are these products.
    double volume = 0;
    for (int axis = 0; axis < 3; axis++) {
      double[] across =
          Vectors.cross(jacobian.column((axis + 1) % 3), jacobian.column((axis + 2) % 3));
      result = Vectors.plus(result, Vectors.times(across, value[axis]));
      volume = Vectors.dot(across, jacobian.column(axis));
    }
    double length = Vectors.length(result);
    return length > 0 ? Vectors.times(result, Math.signum(volume) / length) : value;
  }
}
