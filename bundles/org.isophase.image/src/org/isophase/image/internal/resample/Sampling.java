package org.isophase.image.internal.resample;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Where each voxel of a target falls among the voxels of a source, a row at a time. Affine maps of
 * indices are the rows of their homogeneous matrices.
 */
public abstract class Sampling {
  /** Coordinates kept for each voxel; those beyond the shapes' rank are 0. */
  public static final int STRIDE = 4;

  private final Shape target;
  private final Shape source;
  private final Map<Integer, BentResampling.Cells> kept = new ConcurrentHashMap<>();

  /** Fills in the source indices of a band's row that starts at an index. It serves one thread. */
  public interface Locator {
    /** Writes {@link #STRIDE} coordinates for each voxel of the row. */
    void locate(RowBand band, double[] index, double[] indices);
  }

  /** Works on the rows of a target. */
  public interface RowTask {
    /** Receives the source indices of the row that starts at a flat offset. */
    void run(int offset, double[] indices);
  }

  /** Checks that the shapes have one rank. */
  protected Sampling(Shape target, Shape source) {
    if (source.rank() != target.rank()) {
      throw new IllegalArgumentException("Cannot resample " + source + " onto " + target);
    }
    this.target = target;
    this.source = source;
  }

  /** The voxels that are asked for. */
  public final Shape target() {
    return target;
  }

  /** The voxels that are read. */
  public final Shape source() {
    return source;
  }

  /** The mapping of indices, in at least the shapes' dimension; empty unless it is affine. */
  public abstract Optional<double[][]> affine(int dimension);

  /** The way through a field, if there is one with the target's own axes. */
  public abstract Optional<FieldPath> alongAxes();

  /** Whether this serves many calls, so that the way through a field is worth keeping. */
  protected abstract boolean isReused();

  /** The cells of the bands that have been located, by the bands' offsets. */
  final Map<Integer, BentResampling.Cells> kept() {
    return kept;
  }

  /** A locator for one thread. */
  protected abstract Locator locator();

  /** Hands each row to a task. */
  public final void forEachRow(Workers workers, RowTask task) {
    forEachRowWith(workers, () -> task);
  }

  /** Each run of rows gets a task of its own, which may keep buffers. */
  public final void forEachRowWith(Workers workers, Supplier<RowTask> tasks) {
    Shape shape = target;
    int n = shape.length(0);
    RowBand.cover(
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
  public final boolean inside(double[] indices, int at) {
    for (int axis = 0; axis < source.rank(); axis++) {
      if (!(indices[at + axis] >= -0.5 && indices[at + axis] < source.length(axis) - 0.5)) {
        return false;
      }
    }
    return true;
  }
}
