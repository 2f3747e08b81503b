package org.isophase.image.internal;

import java.util.function.Supplier;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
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
  private final @Nullable Detour detour;

  /**
   * The way through a displacement field: into its indices, along its steps, and on to the source.
   */
  private record Detour(AffineTransform into, FieldReader field, AffineTransform onward) {}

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
    this.detour =
        targetToSource instanceof DisplacementField field
            ? new Detour(
                target.indexToPhysical().then(field.grid().physicalToIndex()),
                FieldReader.of(field),
                field
                    .grid()
                    .indexToPhysical()
                    .then(field.linear())
                    .then(source.physicalToIndex())
                    .withDimension(3))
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
    forEachRowWith(workers, () -> task);
  }

  /** Each run of rows gets a task of its own, which may keep buffers. */
  void forEachRowWith(Workers workers, Supplier<RowTask> tasks) {
    Shape shape = target.shape();
    int n = shape.length(0);
    workers.forRanges(
        shape.lines(0),
        2 * n,
        (from, to) -> {
          RowTask task = tasks.get();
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
    Detour way = detour;
    AffineTransform affine = way == null ? indexToIndex : way.into;
    if (affine != null) {
      affine.apply(index, a);
      if (way != null && way.field.alongRow(a, affine, way.onward, indices)) {
        return;
      }
      for (int axis = 0; axis < a.length; axis++) {
        step(indices, axis, a[axis], affine.linear(axis, 0));
      }
      if (way != null) {
        way.field.displaceEach(indices);
        transform(way.onward, indices);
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

  /** Applies a transform of three dimensions to a row, in place. */
  static void transform(AffineTransform transform, double[] indices) {
    double[] m = transform.linear();
    double[] b = transform.offset();
    for (int at = 0; at < indices.length; at += STRIDE) {
      double x = indices[at];
      double y = indices[at + 1];
      double z = indices[at + 2];
      indices[at] = b[0] + m[0] * x + m[1] * y + m[2] * z;
      indices[at + 1] = b[1] + m[3] * x + m[4] * y + m[5] * z;
      indices[at + 2] = b[2] + m[6] * x + m[7] * y + m[8] * z;
    }
  }

  private static void step(double[] indices, int axis, double start, double step) {
    double position = start;
    for (int at = axis; at < indices.length; at += STRIDE, position += step) {
      indices[at] = position;
    }
  }
}
