package org.isophase.image;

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
record Band(int length, int firstRow, int rows, int slice, int offset) {
  private static final int VOXELS = 4096;

  /** The most voxels in a band of a shape. */
  static int capacity(Shape shape) {
    return shape.length(0) * mostRows(shape);
  }

  /**
   * Visits every band of a shape. Each run of them gets a task of its own, which may keep buffers,
   * and meets the same rows in one slice after another.
   */
  static void cover(Shape shape, Workers workers, Supplier<Consumer<Band>> tasks) {
    int length = shape.length(0);
    int height = shape.length(1);
    int slices = shape.lines(0) / height;
    int rows = mostRows(shape);
    workers.forRanges(
        Math.ceilDiv(height, rows) * slices,
        capacity(shape) / 3,
        (from, to) -> {
          Consumer<Band> task = tasks.get();
          for (int i = from; i < to; i++) {
            int first = i / slices * rows;
            int slice = i % slices;
            task.accept(
                new Band(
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

  int size() {
    return length * rows;
  }
}
