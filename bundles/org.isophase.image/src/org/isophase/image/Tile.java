package org.isophase.image;

import java.util.function.Consumer;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Some neighbouring rows of some neighbouring slices: one task's share of a grid. Its rows lie
 * between few lines of a field's nodes, and read from a small part of a source.
 */
record Tile(int firstRow, int endRow, int firstSlice, int endSlice) {
  /** About so many voxels make a task worth handing out. */
  private static final int VOXELS = 60_000;

  /** {@link FieldRows} keeps the lines of so many rows, even if each has one of its own. */
  private static final int ROWS = 30;

  /** Takes one row. */
  interface RowVisitor {
    void visit(int y, int z);
  }

  /** Covers a shape, all of whose axes from the third on count as slices. */
  static void cover(Shape shape, Workers workers, Consumer<Tile> task) {
    int rows = shape.length(1);
    int slices = shape.lines(0) / rows;
    int wanted = Math.max(1, VOXELS / shape.length(0));
    int bands = Math.ceilDiv(rows, slices == 1 ? wanted : Math.min(ROWS, wanted));
    int runs = Math.ceilDiv(slices, Math.max(1, wanted / Math.ceilDiv(rows, bands)));
    workers.forRanges(
        bands * runs,
        VOXELS,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            task.accept(
                new Tile(
                    part(rows, i % bands, bands),
                    part(rows, i % bands + 1, bands),
                    part(slices, i / bands, runs),
                    part(slices, i / bands + 1, runs)));
          }
        });
  }

  private static int part(int length, int index, int count) {
    return (int) ((long) length * index / count);
  }

  void forEachRow(RowVisitor visitor) {
    for (int z = firstSlice; z < endSlice; z++) {
      for (int y = firstRow; y < endRow; y++) {
        visitor.visit(y, z);
      }
    }
  }
}
