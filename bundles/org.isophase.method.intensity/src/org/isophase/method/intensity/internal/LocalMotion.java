package org.isophase.method.intensity.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Sets a smooth field free in a few small boxes. A spectrum holds for the whole scan, so it
 * overlooks one small structure that has swollen or shrunk. Such a place shows in the forces that
 * are left, where a shift would explain the share R² = gᵀ·H⁻¹·g of the misfit. A box keeps its own
 * motion only if that explains most of what differs there, which it cannot for a lesion.
 */
final class LocalMotion {
  /** In cells: the window within which a shift is sought. */
  private static final double WINDOW = 0.8;

  /** A place is tried from this R² on; noise gives a tenth of it. */
  private static final double LEAST_EXPLAINED = 0.08;

  /** R² is damped by this curvature, about that of a window whose correlation is a half. */
  private static final float DAMPING = 2;

  private static final int MOST_BOXES = 6;

  /** In cells: a box reaches this far from its middle. */
  private static final int RADIUS = 6;

  private static final int STEPS = 4;

  /** The cost of bending within a box: enough to bridge a few cells without edges. */
  private static final double STIFFNESS = 0.3;

  /** The curvature that pins a box's faces: several times that of the best edge. */
  private static final float PIN = 1000;

  /** The share of the differences above the noise that the motion must remove. */
  private static final double ENOUGH = 0.5;

  /** The share of all differences that it must remove, since it also fits some noise. */
  private static final double ABOVE_CHANCE = 0.15;

  /** A motion that shrinks a volume below this share is closing a lesion. */
  private static final double LEAST_JACOBIAN = 0.25;

  private final Levels.Pair pair;
  private final Cells cells;
  private final double stiffness;
  private final Workers workers;
  private Halfway deformation;
  private int freed;

  /** Improves a deformation that has settled on a level, under the forces that were left. */
  LocalMotion(Halfway smooth, Levels.Pair pair, Forces left, double stiffness, Workers workers) {
    this.pair = pair;
    this.stiffness = stiffness;
    this.workers = workers;
    cells = left.cells();
    deformation = smooth;
    Forces near = left.smoothed(WINDOW, workers);
    float[] explained = new float[cells.count()];
    for (int cell = 0; cell < explained.length; cell++) {
      explained[cell] = explained(near, cell);
    }
    for (int attempt = 0; attempt < MOST_BOXES; attempt++) {
      int peak = 0;
      for (int cell = 0; cell < explained.length; cell++) {
        peak = explained[cell] > explained[peak] ? cell : peak;
      }
      if (!(explained[peak] > LEAST_EXPLAINED)) {
        return;
      }
      int[] middle = cells.grid().shape().index(peak);
      free(Box.around(middle, RADIUS, cells));
      for (int cell : Box.around(middle, RADIUS / 2, cells).members) {
        explained[cell] = 0;
      }
    }
  }

  Halfway deformation() {
    return deformation;
  }

  /** How many boxes kept a motion of their own. */
  int freed() {
    return freed;
  }

  /**
   * Some neighbouring cells.
   *
   * @param members where each lies among all cells
   */
  private record Box(Cells cells, int[] members) {
    static Box around(int[] middle, int radius, Cells all) {
      Shape whole = all.grid().shape();
      int[] first = Arrays.stream(middle).map(index -> Math.max(0, index - radius)).toArray();
      int[] voxels = new int[first.length];
      Arrays.setAll(
          voxels,
          axis ->
              all.box().length(axis)
                  * (Math.min(whole.length(axis), middle[axis] + radius + 1) - first[axis]));
      AffineTransform toWhole =
          AffineTransform.translation(
              IntStream.range(0, first.length)
                  .mapToDouble(axis -> first[axis] * all.box().length(axis))
                  .toArray());
      Cells cells =
          Cells.of(
              new Grid(Shape.of(voxels), toWhole.then(all.voxels().indexToPhysical())), all.box());
      int[] members = new int[cells.count()];
      Arrays.setAll(
          members, cell -> whole.offset(first) + whole.offset(cells.grid().shape().index(cell)));
      return new Box(cells, members);
    }

    /** The cells on its faces. A volume of few slices is not pinned above and below. */
    int[] faces() {
      Shape shape = cells.grid().shape();
      return IntStream.range(0, members.length)
          .filter(
              cell -> {
                int[] index = shape.index(cell);
                return IntStream.range(0, index.length)
                    .anyMatch(
                        axis ->
                            shape.length(axis) > RADIUS
                                && index[axis] % (shape.length(axis) - 1) == 0);
              })
          .toArray();
    }

    /** Steps at its cells: those of a whole field, plus its own. */
    float[][] added(float[][] whole, float[][] own) {
      float[][] sum = new float[own.length][members.length];
      for (int axis = 0; axis < own.length; axis++) {
        for (int cell = 0; cell < members.length; cell++) {
          sum[axis][cell] = whole[axis][members[cell]] + own[axis][cell];
        }
      }
      return sum;
    }
  }

  private void free(Box box) {
    Grid grid = box.cells.grid();
    int n = grid.dimension();
    var forces = new CellForces(box.cells, SmoothField.LEAST_MISFIT, workers);
    var solver = new BendingSolver(grid.shape(), stiffness * STIFFNESS, 2, workers);
    int[] faces = box.faces();
    float[][] own = new float[n][box.members.length];
    forces.compare(pair, deformation.with(grid, box.added(deformation.steps(), own)));
    float[] before = forces.differences();
    for (int step = 0; step < STEPS; step++) {
      for (int axis = 0; axis < n; axis++) {
        for (int cell : faces) {
          forces.forces().curvature()[axis][cell] += PIN;
          forces.forces().gradient()[axis][cell] = PIN * own[axis][cell];
        }
      }
      own =
          LatticeField.stepped(
              own, solver.change(own, forces.forces()), SmoothField.CELL_SIDE, workers);
      forces.compare(pair, deformation.with(grid, box.added(deformation.steps(), own)));
    }
    if (explainsMost(before, forces.differences())
        && new DisplacementField(grid, own, AffineTransform.identity(n)).leastJacobian(workers)
            > LEAST_JACOBIAN) {
      float[][] steps =
          Arrays.stream(deformation.steps()).map(float[]::clone).toArray(float[][]::new);
      for (int axis = 0; axis < n; axis++) {
        for (int cell = 0; cell < box.members.length; cell++) {
          steps[axis][box.members[cell]] += own[axis][cell];
        }
      }
      deformation = deformation.with(deformation.grid(), steps);
      freed++;
    }
  }

  /** Compares the cells that differed most, a tenth of the box; the median cell shows the noise. */
  private boolean explainsMost(float[] before, float[] after) {
    Intensities spread = Intensities.of(before);
    if (spread.isEmpty()) {
      return false;
    }
    float noise = spread.quantile(0.5);
    float least = spread.quantile(0.9);
    double all = 0;
    double excess = 0;
    double removed = 0;
    for (int cell = 0; cell < before.length; cell++) {
      if (before[cell] >= least && !Float.isNaN(after[cell])) {
        all += before[cell];
        excess += before[cell] - noise;
        removed += before[cell] - after[cell];
      }
    }

    return removed > ENOUGH * excess && removed > ABOVE_CHANCE * all;
  }

  /** R² in a cell, by the factors L·D·Lᵀ of the damped curvature. */
  private static float explained(Forces forces, int cell) {
    float[][] h = forces.curvature();
    float xx = h[0][cell] + DAMPING;
    float yx = h[3][cell] / xx;
    float zx = h[4][cell] / xx;
    float yy = h[1][cell] + DAMPING - yx * yx * xx;
    float zy = (h[5][cell] - zx * yx * xx) / yy;
    float zz = h[2][cell] + DAMPING - zx * zx * xx - zy * zy * yy;
    float x = forces.gradient()[0][cell];
    float y = forces.gradient()[1][cell] - yx * x;
    float z = forces.gradient()[2][cell] - zx * x - zy * y;
    return x * x / xx + y * y / yy + z * z / zz;
  }
}
