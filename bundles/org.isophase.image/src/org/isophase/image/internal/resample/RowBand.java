package org.isophase.image.internal.resample;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Neighbouring rows of one slice of a grid: enough voxels for vector code to pay, and few enough
 * for the cache. All axes from the third on count as slices.
 *
 * @param length of a row
 * @param offset of the first voxel among all of the grid's
 */
public record RowBand(int length, int firstRow, int rows, int slice, int offset) {
  private static final int VOXELS = 4096;

  /** The bands in one task's run: enough to share a field's planes, and few enough to share out. */
  private static final int LEAST_RUN = 8;

  private static final int LONGEST_RUN = 32;

  /** The most voxels in a band of a shape. */
  public static int capacity(Shape shape) {
    return shape.length(0) * mostRows(shape);
  }

  /**
   * Visits every band of a shape. Each run of them gets a task of its own, which may keep buffers,
   * and meets the same rows in one slice after another.
   */
  public static void cover(Shape shape, Workers workers, Supplier<Consumer<RowBand>> tasks) {
    int length = shape.length(0);
    int height = shape.length(1);
    int slices = shape.lines(0) / height;
    int rows = mostRows(shape);
    int count = Math.ceilDiv(height, rows) * slices;
    int run = Math.clamp(count / (8 * workers.threads()), LEAST_RUN, LONGEST_RUN);
    workers.forEach(
        Math.ceilDiv(count, run),
        index -> {
          Consumer<RowBand> task = tasks.get();
          for (int i = index * run; i < Math.min(count, (index + 1) * run); i++) {
            int first = i / slices * rows;
            int slice = i % slices;
            task.accept(
                new RowBand(
                    length,
                    first,
                    Math.min(rows, height - first),
                    slice,
                    (slice * height + first) * length));
          }
        });
  }

  private static int mostRows(Shape shape) {
    int bands = Math.ceilDiv(shape.length(1), Math.max(1, VOXELS / shape.length(0)));
    return Math.ceilDiv(shape.length(1), bands);
  }

  /** The number of voxels. */
  public int size() {
    return length * rows;
  }
}
