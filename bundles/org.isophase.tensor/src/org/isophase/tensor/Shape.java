package org.isophase.tensor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The lengths of an array's axes. The first axis varies fastest in memory. Immutable. */
public final class Shape implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most elements in one array: a complex tensor of this size still fits a Java array. */
  public static final int MAX_SIZE = 1_000_000_000;

  private final int[] lengths;
  private final int size;

  private Shape(int[] lengths, int size) {
    this.lengths = lengths;
    this.size = size;
  }

  /**
   * Makes a shape.
   *
   * @throws IllegalArgumentException if there is no axis, an empty one, or over {@link #MAX_SIZE}
   *     elements
   */
  public static Shape of(int... lengths) {
    long size = lengths.length == 0 ? 0 : 1;
    for (int length : lengths) {
      size = Math.clamp(size * length, 0, MAX_SIZE + 1L);
    }
    if (size == 0 || size > MAX_SIZE) {
      throw new IllegalArgumentException(
          "A shape holds 1 to " + MAX_SIZE + " elements, got " + Arrays.toString(lengths));
    }
    return new Shape(lengths.clone(), (int) size);
  }

  /** The number of axes. */
  public int rank() {
    return lengths.length;
  }

  /** The length of an axis; 1 past the last axis, so that a plane can be walked as a volume. */
  public int length(int axis) {
    return axis < lengths.length ? lengths[axis] : 1;
  }

  /** A copy of all lengths. */
  public int[] lengths() {
    return lengths.clone();
  }

  /** This shape with each length changed. */
  public Shape map(IntUnaryOperator change) {
    return of(Arrays.stream(lengths).map(change).toArray());
  }

  /** The number of elements. */
  public int size() {
    return size;
  }

  /** The distance in elements between neighbours along an axis. */
  public int stride(int axis) {
    int stride = 1;
    for (int a = 0; a < axis; a++) {
      stride *= length(a);
    }
    return stride;
  }

  /** The number of lines that run along an axis. */
  public int lines(int axis) {
    return size / length(axis);
  }

  /** The flat offset of an element. */
  public int offset(int... index) {
    int offset = 0;
    for (int axis = lengths.length - 1; axis >= 0; axis--) {
      offset = offset * lengths[axis] + Objects.checkIndex(index[axis], lengths[axis]);
    }
    return offset;
  }

  /** The index of the element at a flat offset. */
  public int[] index(int offset) {
    int[] index = new int[lengths.length];
    int rest = Objects.checkIndex(offset, size);
    for (int axis = 0; axis < lengths.length; axis++) {
      index[axis] = rest % lengths[axis];
      rest /= lengths[axis];
    }
    return index;
  }

  /** This shape with another length along one axis. */
  public Shape withLength(int axis, int length) {
    int[] changed = lengths();
    changed[axis] = length;
    return of(changed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shape shape && Arrays.equals(lengths, shape.lengths);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(lengths);
  }

  @Override
  public String toString() {
    return String.join("x", Arrays.stream(lengths).mapToObj(Integer::toString).toList());
  }
}
