package org.isophase.method.intensity.internal;

import java.util.Objects;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A field with a free step at every cell, held together by the cost of bending that {@link
 * BendingSolver} states. It follows sliding organs and the folds of another person's brain.
 */
final class LatticeField implements FieldModel {
  /** In voxels: the images say nothing about motions much larger than their detail. */
  private static final double LONGEST_STEP = 1.5;

  private final Regularisation regularisation;
  private final double stiffness;
  private Halfway deformation;
  private @Nullable BendingSolver solver;

  /** Continues a deformation; the factor multiplies the cost of bending. */
  LatticeField(Halfway start, Regularisation regularisation, double factor) {
    this.regularisation = regularisation;
    stiffness = factor * regularisation.stiffness();
    deformation = start;
  }

  @Override
  public int cellSide() {
    return regularisation.cellSide();
  }

  @Override
  public float leastMisfit() {
    return regularisation.leastMisfit();
  }

  @Override
  public void enter(Cells cells, Workers workers) {
    deformation = deformation.on(cells.grid(), workers);
    solver = new BendingSolver(cells.grid().shape(), stiffness, regularisation.order(), workers);
  }

  @Override
  public void step(Forces forces, Workers workers) {
    float[][] now = deformation.steps();
    float[][] change = Objects.requireNonNull(solver).change(now, forces);
    deformation = deformation.with(deformation.grid(), stepped(now, change, cellSide(), workers));
  }

  /** Adds a change, shortened where it is long, and returns the sum in the change's arrays. */
  static float[][] stepped(float[][] now, float[][] next, int cellSide, Workers workers) {
    double limit = LONGEST_STEP / cellSide;
    workers.forRanges(
        now[0].length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double square = 0;
            for (float[] part : next) {
              square += part[i] * part[i];
            }
            float scale = (float) (1 / Math.sqrt(1 + square / (limit * limit)));
            for (int axis = 0; axis < next.length; axis++) {
              next[axis][i] = now[axis][i] + scale * next[axis][i];
            }
          }
        });
    return next;
  }

  @Override
  public Halfway deformation() {
    return deformation;
  }

  @Override
  public String note() {
    return regularisation.note();
  }
}
