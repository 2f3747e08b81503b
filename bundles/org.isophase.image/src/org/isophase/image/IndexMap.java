package org.isophase.image;

import java.util.Arrays;
import java.util.function.Supplier;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** Where each voxel of a target grid falls in a source grid, a row at a time. */
final class IndexMap {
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
  record Detour(AffineTransform into, DisplacementField field, AffineTransform onward) {}

  /** Fills in the source indices of a band's row that starts at an index. It serves one thread. */
  private interface Locator {
    void locate(Band band, double[] index, double[] indices);
  }

  /** Receives the source indices of the target row that starts at a flat offset. */
  interface RowTask {
    void run(int offset, double[] indices);
  }

  /** Checks that the grids have one dimension. */
  IndexMap(Grid target, Transform targetToSource, Grid source) {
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
                target.indexToPhysical().then(field.grid().physicalToIndex()).withDimension(3),
                field,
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

  /** The way through a field, or null unless there is one with the target's own axes. */
  @Nullable Detour alongAxes() {
    Detour way = detour;
    return way != null && FieldBands.suit(way.into, target.shape()) ? way : null;
  }

  void forEachRow(Workers workers, RowTask task) {
    forEachRowWith(workers, () -> task);
  }

  /** Each run of rows gets a task of its own, which may keep buffers. */
  void forEachRowWith(Workers workers, Supplier<RowTask> tasks) {
    Shape shape = target.shape();
    int n = shape.length(0);
    Band.cover(
        shape,
        workers,
        () -> {
          RowTask task = tasks.get();
          double[] indices = new double[STRIDE * n];
          double[] index = new double[shape.rank()];
          Locator locator = locator();
          return band -> {
            for (int row = band.offset() / n, end = row + band.rows(); row < end; row++) {
              for (int axis = 1, rest = row;
                  axis < index.length;
                  rest /= shape.length(axis), axis++) {
                index[axis] = rest % shape.length(axis);
              }
              locator.locate(band, index, indices);
              task.run(row * n, indices);
            }
          };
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

  private Locator locator() {
    double[] a = new double[target.dimension()];
    if (indexToIndex instanceof AffineTransform affine) {
      return (_, index, indices) -> straight(affine, index, a, indices);
    }
    if (alongAxes() instanceof Detour way) {
      return alongAxes(way);
    }
    if (detour instanceof Detour(var into, var field, var onward)) {
      double[] start = new double[3];
      FieldReader reader = FieldReader.of(field);
      return (_, index, indices) -> {
        straight(into, Arrays.copyOf(index, 3), start, indices);
        reader.displaceEach(indices);
        transform(onward, indices);
      };
    }
    double[] b = new double[a.length];
    return (_, index, indices) -> {
      for (int x = 0; x < indices.length / STRIDE; x++) {
        index[0] = x;
        target.indexToPhysical().apply(index, a);
        targetToSource.apply(a, b);
        source.physicalToIndex().apply(b, a);
        System.arraycopy(a, 0, indices, STRIDE * x, a.length);
      }
    };
  }

  private Locator alongAxes(Detour way) {
    AffineTransform unbent = way.into.then(way.onward);
    // The straight part is added in double precision.
    AffineTransform nothing = AffineTransform.of(new double[9], new double[3]);
    FieldBands[] readers = new FieldBands[target.dimension()];
    Arrays.setAll(readers, axis -> new FieldBands(way, nothing, axis, target.shape()));
    float[][] bends = new float[readers.length][Band.capacity(target.shape())];
    double[] start = new double[3];
    return (band, index, indices) -> {
      straight(unbent, Arrays.copyOf(index, 3), start, indices);
      int first = ((int) index[1] - band.firstRow()) * band.length();
      for (int axis = 0; axis < readers.length; axis++) {
        float[] bend = bends[axis];
        if (first == 0) {
          readers[axis].read(band, bend);
        }
        for (int x = 0; x < band.length(); x++) {
          indices[STRIDE * x + axis] += bend[first + x];
        }
      }
    };
  }

  private static void straight(
      AffineTransform affine, double[] index, double[] start, double[] indices) {
    affine.apply(index, start);
    for (int axis = 0; axis < start.length; axis++) {
      step(indices, axis, start[axis], affine.linear(axis, 0));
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
