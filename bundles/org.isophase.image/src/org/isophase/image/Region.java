package org.isophase.image;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.isophase.tensor.Shape;
import org.jspecify.annotations.Nullable;

/** A box of voxels, by their indices. It may hold more of them than an array can. Immutable. */
public final class Region implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] starts;
  private final int[] lengths;

  private Region(int[] starts, int[] lengths) {
    if (starts.length != lengths.length
        || IntStream.range(0, starts.length)
            .anyMatch(a -> lengths[a] < 1 || (long) starts[a] + lengths[a] > Integer.MAX_VALUE)) {
      throw new IllegalArgumentException(
          "No region starts at "
              + Arrays.toString(starts)
              + " and spans "
              + Arrays.toString(lengths));
    }
    this.starts = starts;
    this.lengths = lengths;
  }

  /** The region that starts at index 0. */
  public static Region of(int... lengths) {
    return new Region(new int[lengths.length], lengths.clone());
  }

  /** The region with a first index and an index past the last, for each axis. */
  public static Region between(int dimension, IntUnaryOperator start, IntUnaryOperator end) {
    int[] starts = IntStream.range(0, dimension).map(start).toArray();
    return new Region(
        starts, IntStream.range(0, dimension).map(a -> end.applyAsInt(a) - starts[a]).toArray());
  }

  /** A region of the same lengths that starts elsewhere. */
  public Region at(int... otherStarts) {
    return new Region(otherStarts.clone(), lengths);
  }

  /** The region of all voxels of an array. */
  public static Region of(Shape shape) {
    return of(shape.lengths());
  }

  /** This region, shifted. */
  public Region moved(int... steps) {
    return between(dimension(), a -> start(a) + steps[a], a -> end(a) + steps[a]);
  }

  /** This region with a margin on both sides of each axis. A negative margin must leave a voxel. */
  public Region grown(int... margins) {
    return between(dimension(), a -> start(a) - margins[a], a -> end(a) + margins[a]);
  }

  /** The smallest region that holds both. */
  public Region union(Region other) {
    return between(
        dimension(), a -> Math.min(start(a), other.start(a)), a -> Math.max(end(a), other.end(a)));
  }

  /** So many nearly equal pieces along each axis, but no empty ones; first axis fastest. */
  public List<Region> split(int... pieces) {
    Shape counts =
        Shape.of(
            IntStream.range(0, dimension()).map(a -> Math.min(pieces[a], length(a))).toArray());
    IntBinaryOperator cut = (a, k) -> start(a) + (int) ((long) length(a) * k / counts.length(a));
    return IntStream.range(0, counts.size())
        .mapToObj(counts::index)
        .map(
            at ->
                between(
                    dimension(), a -> cut.applyAsInt(a, at[a]), a -> cut.applyAsInt(a, at[a] + 1)))
        .toList();
  }

  /** The continuous index of the middle. */
  public double[] centre() {
    return IntStream.range(0, dimension())
        .mapToDouble(a -> start(a) + (length(a) - 1) / 2.0)
        .toArray();
  }

  /** Whether it holds the voxel with this index. */
  public boolean contains(int... index) {
    return IntStream.range(0, dimension()).allMatch(a -> index[a] >= start(a) && index[a] < end(a));
  }

  /** Where a voxel stands among those of this region, with x running fastest. */
  public int offset(int x, int y, int z) {
    return ((z - start(2)) * length(1) + y - start(1)) * length(0) + x - start(0);
  }

  /** The shape of an array that holds it, which must be small enough for one. */
  public Shape shape() {
    return Shape.of(lengths);
  }

  /** The {@link #start} of every axis. */
  public int[] starts() {
    return starts.clone();
  }

  /** The number of axes. */
  public int dimension() {
    return starts.length;
  }

  /** The first index; 0 along an axis that the region does not have. */
  public int start(int axis) {
    return axis < starts.length ? starts[axis] : 0;
  }

  /** The number of voxels; 1 along an axis that the region does not have. */
  public int length(int axis) {
    return axis < lengths.length ? lengths[axis] : 1;
  }

  /** The index past the last. */
  public int end(int axis) {
    return start(axis) + length(axis);
  }

  /** The {@link #length} of every axis. */
  public int[] lengths() {
    return lengths.clone();
  }

  /** The number of voxels, which can exceed even a {@code long}. */
  public double voxels() {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** The voxels that lie in both regions, if there are any. */
  /** The voxels that lie in both regions, if there are any. */
  public Optional<Region> intersection(Region other) {
    return clipped(other::start, other::end);
  }

  /** The part from a first index to one past the last, which may lie far outside, if it has any. */
  public Optional<Region> clipped(IntToDoubleFunction from, IntToDoubleFunction to) {
    IntUnaryOperator start = axis -> (int) Math.max(start(axis), from.applyAsDouble(axis));
    IntUnaryOperator end = axis -> (int) Math.min(end(axis), to.applyAsDouble(axis));
    return IntStream.range(0, dimension()).allMatch(a -> start.applyAsInt(a) < end.applyAsInt(a))
        ? Optional.of(between(dimension(), start, end))
        : Optional.empty();
  }

  /**
   * The pieces into which a lattice of blocks through index 0 cuts this region, first axis fastest.
   * They are made as they are asked for.
   */
  public List<Region> blocks(int... blockLengths) {
    int[] steps = blockLengths.clone();
    Region cells =
        between(
            dimension(),
            axis -> Math.floorDiv(start(axis), steps[axis]),
            axis -> Math.ceilDiv(end(axis), steps[axis]));
    int count = Math.toIntExact((long) cells.voxels());
    return new AbstractList<>() {
      @Override
      public Region get(int index) {
        long[] first = new long[dimension()];
        for (int axis = 0, rest = Objects.checkIndex(index, count); axis < first.length; axis++) {
          first[axis] = (long) (cells.start(axis) + rest % cells.length(axis)) * steps[axis];
          rest /= cells.length(axis);
        }
        return between(
            dimension(),
            axis -> (int) Math.max(first[axis], start(axis)),
            axis -> (int) Math.min(first[axis] + steps[axis], end(axis)));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Region that
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(lengths, that.lengths);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(starts) + Arrays.hashCode(lengths);
  }

  @Override
  public String toString() {
    return Arrays.toString(lengths) + " from " + Arrays.toString(starts);
  }

  /** The lengths for people to read: {@code 640 × 480}. */
  public String size() {
    return String.join(" × ", Arrays.stream(lengths).mapToObj(Integer::toString).toList());
  }
}
