package org.isophase.image.internal;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** Where each voxel of a target grid falls in a source grid, a row at a time. */
public final class IndexMap {
  /** Coordinates kept for each voxel; those beyond the grids' dimension are 0. */
  static final int STRIDE = Grid.MAX_DIMENSION;

  private final Grid target;
  private final Transform targetToSource;
  private final Grid source;
  private final @Nullable AffineTransform indexToIndex;

  /** Receives the source indices of the target row that starts at a flat offset. */
  interface RowTask {
    void run(int offset, double[] indices);
  }

  /** Checks that the three have one dimension. */
  public IndexMap(Grid target, Transform targetToSource, Grid source) {
    if (source.dimension() != target.dimension()) {
      throw new IllegalArgumentException(
          "Cannot resample " + source.shape() + " onto " + target.shape());
    }
    this.target = target;
    this.targetToSource = targetToSource;
    this.source = source;
    this.indexToIndex =
        targetToSource instanceof AffineTransform affine
            ? target.indexToPhysical().then(affine).then(source.physicalToIndex())
            : null;
  }

  Shape target() {
    return target.shape();
  }

  Shape source() {
    return source.shape();
  }

  /** The mapping of indices, or null if it is not affine. */
  @Nullable AffineTransform affine() {
    return indexToIndex;
  }

  void forEachRow(Workers workers, RowTask task) {
    Shape shape = target.shape();
    int n = shape.length(0);
    workers.forRanges(
        shape.lines(0),
        2 * n,
        (from, to) -> {
          double[] indices = new double[STRIDE * n];
          double[] index = new double[shape.rank()];
          double[] a = new double[shape.rank()];
          double[] b = new double[shape.rank()];
          for (int row = from; row < to; row++) {
            for (int axis = 1, rest = row;
                axis < index.length;
                rest /= shape.length(axis), axis++) {
              index[axis] = rest % shape.length(axis);
            }
            locate(index, a, b, indices);
            task.run(row * n, indices);
          }
        });
  }

  /** Whether the point whose coordinates start at {@code at} lies in the source. */
  boolean inside(double[] indices, int at) {
    for (int axis = 0; axis < source.dimension(); axis++) {
      if (!(indices[at + axis] >= -0.5 && indices[at + axis] < source.shape().length(axis) - 0.5)) {
        return false;
      }
    }
    return true;
  }

  private void locate(double[] index, double[] a, double[] b, double[] indices) {
    AffineTransform affine = indexToIndex;
    if (affine != null) {
      affine.apply(index, a);
      for (int axis = 0; axis < a.length; axis++) {
        step(indices, axis, a[axis], affine.linear(axis, 0));
      }
      return;
    }
    for (int x = 0; x < indices.length / STRIDE; x++) {
      index[0] = x;
      target.indexToPhysical().apply(index, a);
      targetToSource.apply(a, b);
      source.physicalToIndex().apply(b, a);
      System.arraycopy(a, 0, indices, STRIDE * x, a.length);
    }
  }

  private static void step(double[] indices, int axis, double start, double step) {
    double position = start;
    for (int at = axis; at < indices.length; at += STRIDE, position += step) {
      indices[at] = position;
    }
  }
}
