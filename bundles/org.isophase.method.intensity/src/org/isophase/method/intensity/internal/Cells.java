package org.isophase.method.intensity.internal;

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
record Cells(Grid voxels, Shape box, Grid grid) {
  /** Points may lie this much further apart than a scan's voxels, and lose nothing that matters. */
  private static final double SPARSER = 1.1;

  /** Visits one cell, whose first voxel is at x, y and z. */
  interface Visitor {
    void visit(int cell, int x, int y, int z);
  }

  static Cells of(Grid voxels, int side) {
    int[] sides = new int[voxels.dimension()];
    Arrays.fill(sides, side);
    return of(voxels, Shape.of(sides));
  }

  static Cells of(Grid voxels, Shape box) {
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

  /**
   * The same cells with no more voxels than a scan with their axes resolves: fewer across thick
   * slices.
   */
  Cells thinnedFor(Grid scan) {
    int[] sides = box.lengths();
    Arrays.setAll(
        sides,
        axis ->
            Math.min(
                sides[axis], (int) Math.ceil(grid.spacing(axis) / (SPARSER * scan.spacing(axis)))));
    int[] lengths = voxels.shape().lengths();
    Arrays.setAll(lengths, axis -> Math.ceilDiv(lengths[axis] * sides[axis], box.length(axis)));
    Shape thin = Shape.of(sides);
    return thin.equals(box)
        ? this
        : new Cells(
            new Grid(Shape.of(lengths), toVoxels(thin).inverse().then(grid.indexToPhysical())),
            thin,
            grid);
  }

  int count() {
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

  /** The means in Gaussian windows so many cells wide, of each of several values at the cells. */
  float[][] smoothed(float[][] parts, double sigma, Workers workers) {
    return workers
        .map(
            parts.length,
            i -> Filters.gaussian(new ScalarImage(grid, parts[i]), sigma, Workers.SERIAL).values())
        .toArray(float[][]::new);
  }
}
