package org.isophase.tensor;

import java.util.Objects;
import org.jspecify.annotations.NonNull;

/**
 * An N-dimensional array with the operations of De Lathauwer's multilinear algebra. A matrix is a
 * tensor of rank 2 whose first axis numbers the rows. Operations return new tensors.
 *
 * @param <T> the real or the complex kind
 */
public abstract sealed class Tensor<T extends @NonNull Tensor<T>>
    permits RealTensor, ComplexTensor {
  private final Shape shape;
  private final float[] values;
  private final int width;

  Tensor(Shape shape, float[] values, int width) {
    if (values.length != width * shape.size()) {
      throw new IllegalArgumentException(
          "A " + shape + " tensor needs " + width * shape.size() + " values, got " + values.length);
    }
    this.shape = shape;
    this.values = values;
    this.width = width;
  }

  /** A tensor of this kind over other values. */
  abstract T with(Shape otherShape, float[] otherValues);

  /** The lengths of the axes. */
  public final Shape shape() {
    return shape;
  }

  /**
   * The tensor's own storage, not a copy. Complex elements take two places: real, then imaginary.
   */
  public final float[] values() {
    return values;
  }

  /** The Frobenius norm. */
  public final double norm() {
    double sum = 0;
    for (float value : values) {
      sum += (double) value * value;
    }
    return Math.sqrt(sum);
  }

  /**
   * The matrix whose columns are the lines along an axis, in the order in which they start in
   * memory.
   */
  public final T unfold(int axis) {
    Objects.checkIndex(axis, shape.rank());
    return with(
        Shape.of(shape.length(axis), shape.lines(axis)),
        transposeBlocks(shape.stride(axis), shape.length(axis)));
  }

  /**
   * Undoes {@link #unfold}: this matrix's columns become the lines along an axis of the target
   * shape.
   */
  public final T fold(int axis, Shape target) {
    Objects.checkIndex(axis, target.rank());
    if (!shape.equals(Shape.of(target.length(axis), target.lines(axis)))) {
      throw new IllegalArgumentException(
          shape + " is no unfolding of " + target + " along axis " + axis);
    }
    return with(target, transposeBlocks(target.length(axis), target.stride(axis)));
  }

  /** The mode product: every line along an axis is multiplied by a matrix with as many columns. */
  public final T modeProduct(int axis, T matrix, Workers workers) {
    Objects.checkIndex(axis, shape.rank());
    Shape size = matrix.shape();
    if (size.rank() != 2 || size.length(1) != shape.length(axis)) {
      throw new IllegalArgumentException(
          "A " + size + " matrix cannot multiply axis " + axis + " of " + shape);
    }
    int rows = size.length(0) * width;
    int line = shape.length(axis) * width;
    float[] columns = realColumns(matrix);
    float[] lines = unfold(axis).values();
    Shape unfolded = Shape.of(size.length(0), shape.lines(axis));
    float[] product = new float[unfolded.size() * width];
    workers.forRanges(
        shape.lines(axis),
        rows * line / 8,
        (from, to) -> {
          float[] weights = new float[line];
          for (int i = from; i < to; i++) {
            System.arraycopy(lines, i * line, weights, 0, line);
            Kernels.combine(columns, 0, rows, weights, product, i * rows, rows);
          }
        });
    return with(unfolded, product).fold(axis, shape.withLength(axis, size.length(0)));
  }

  /** The conjugate transpose of a matrix. */
  public final T adjoint() {
    if (shape.rank() != 2) {
      throw new IllegalArgumentException("Only a matrix has an adjoint, got " + shape);
    }
    T result = unfold(1);
    float[] parts = result.values();
    for (int i = 1; width == 2 && i < parts.length; i += 2) {
      parts[i] = -parts[i];
    }
    return result;
  }

  /**
   * The box of a given shape whose first element is at {@code start}; what lies outside this tensor
   * is zero.
   */
  public final T crop(int[] start, Shape box) {
    if (start.length != shape.rank() || box.rank() != shape.rank()) {
      throw new IllegalArgumentException("Cannot crop " + box + " from " + shape);
    }
    float[] cropped = new float[box.size() * width];
    int first = Math.max(0, -start[0]);
    int count = Math.min(box.length(0), shape.length(0) - start[0]) - first;
    for (int row = 0; count > 0 && row < box.lines(0); row++) {
      int source = start[0] + first;
      boolean inside = true;
      for (int axis = 1, rest = row; axis < shape.rank(); rest /= box.length(axis), axis++) {
        int at = start[axis] + rest % box.length(axis);
        inside &= at >= 0 && at < shape.length(axis);
        source += at * shape.stride(axis);
      }
      if (inside) {
        System.arraycopy(
            values, source * width, cropped, (row * box.length(0) + first) * width, count * width);
      }
    }
    return with(box, cropped);
  }

  /**
   * The matrix as a real one: a complex column c acts as c on a real part and as ic on an imaginary
   * part.
   */
  private float[] realColumns(T matrix) {
    float[] parts = matrix.values();
    if (width == 1) {
      return parts;
    }
    int rows = 2 * matrix.shape().length(0);
    float[] columns = new float[2 * parts.length];
    for (int from = 0; from < parts.length; from += rows) {
      System.arraycopy(parts, from, columns, 2 * from, rows);
      for (int i = 0; i < rows; i += 2) {
        columns[2 * from + rows + i] = -parts[from + i + 1];
        columns[2 * from + rows + i + 1] = parts[from + i];
      }
    }
    return columns;
  }

  /** Transposes each consecutive block of {@code fast} by {@code slow} elements. */
  private float[] transposeBlocks(int fast, int slow) {
    float[] out = new float[values.length];
    for (int block = 0; block < shape.size(); block += fast * slow) {
      for (int s = 0; s < slow; s++) {
        copyStrided((block + s * fast) * width, out, (block + s) * width, fast, slow * width);
      }
    }
    return out;
  }

  private void copyStrided(int from, float[] out, int to, int count, int stride) {
    int last = width - 1;
    for (int i = 0; i < count; i++) {
      out[to + i * stride] = values[from + i * width];
      out[to + i * stride + last] = values[from + i * width + last];
    }
  }
}
