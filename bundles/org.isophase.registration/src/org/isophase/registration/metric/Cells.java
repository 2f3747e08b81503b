package org.isophase.registration.metric;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Small cubes in space, or squares in a plane. Sums are gathered in them, and their centres are the
 * nodes of a field.
 *
 * @param voxels the points at which scans are compared
 * @param box the voxels of one cell
 * @param grid the cells' centres
 */
public record Cells(Grid voxels, Shape box, Grid grid) {

  /** Visits one cell, whose first voxel is at x, y and z. */
  interface Visitor {
    void visit(int cell, int x, int y, int z);
  }

  /** Cells of about a side in space, of one voxel along axes that are coarser than that. */
  public static Cells of(Grid voxels, double side) {
    int[] sides = new int[voxels.dimension()];
    Arrays.setAll(sides, axis -> (int) Math.max(1, Math.round(side / voxels.spacing(axis))));
    return of(voxels, Shape.of(sides));
  }

  private static Cells of(Grid voxels, Shape box) {
    int[] lengths = voxels.shape().lengths();
    Arrays.setAll(lengths, axis -> Math.ceilDiv(lengths[axis], box.length(axis)));
    return new Cells(
        voxels, box, new Grid(Shape.of(lengths), toVoxels(box).then(voxels.indexToPhysical())));
  }

  private static AffineTransform toVoxels(Shape box) {
    double[] sides = Arrays.stream(box.lengths()).asDoubleStream().toArray();
    return AffineTransform.scaling(sides)
        .then(
            AffineTransform.translation(
                Arrays.stream(sides).map(side -> (side - 1) / 2).toArray()));
  }

  /** The number of cells. */
  public int count() {
    return grid.shape().size();
  }

  void forEach(Workers workers, Visitor visitor) {
    int length = grid.shape().length(0);
    int rows = grid.shape().length(1);
    int width = box.length(0);
    workers.forRanges(
        grid.shape().lines(0),
        64 * length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int y = box.length(1) * (row % rows);
            int z = box.length(2) * (row / rows);
            for (int x = 0; x < length; x++) {
              visitor.visit(row * length + x, width * x, y, z);
            }
          }
        });
  }

  /** Visits one voxel, by its flat offset, of one cell. */
  interface VoxelVisitor {
    void visit(int cell, int voxel);
  }

  void forEachVoxel(Workers workers, VoxelVisitor visitor) {
    Shape shape = voxels.shape();
    forEach(
        workers,
        (cell, x0, y0, z0) -> {
          for (int z = z0; z < Math.min(shape.length(2), z0 + box.length(2)); z++) {
            for (int y = y0; y < Math.min(shape.length(1), y0 + box.length(1)); y++) {
              for (int x = x0; x < Math.min(shape.length(0), x0 + box.length(0)); x++) {
                visitor.visit(cell, (z * shape.length(1) + y) * shape.length(0) + x);
              }
            }
          }
        });
  }

  /** The means in Gaussian windows so many cells wide, of each of several values at the cells. */
  public float[][] smoothed(float[][] parts, double sigma, Workers workers) {
    return workers
        .map(
            parts.length,
            i -> Filters.gaussian(new ScalarImage(grid, parts[i]), sigma, Workers.SERIAL).values())
        .toArray(float[][]::new);
  }
}
