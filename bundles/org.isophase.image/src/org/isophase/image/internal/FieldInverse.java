package org.isophase.image.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Inverts a field voxel by voxel, by Newton's method from the neighbour's answer. An instance
 * serves one thread.
 */
public final class FieldInverse {
  private static final int MAX_VOXELS = 3_000_000;
  private static final int MAX_STEPS = 40;

  /** In voxels of the field. */
  private static final double TOLERANCE = 5e-4;

  private static final double PROBE = 0.02;

  private final FieldReader reader;
  private final double[] answer = new double[3];
  private final double[] miss = new double[3];
  private final double[] trial = new double[3];
  private final double[] step = new double[3];
  private final double[] slopes = new double[9];

  private FieldInverse(FieldReader reader) {
    this.reader = reader;
  }

  /** See {@link DisplacementField#inverse}. */
  public static DisplacementField of(DisplacementField field, Workers workers) {
    Grid grid = field.grid();
    int n = grid.dimension();
    // The steps may lead out of the grid, and the inverse must start there.
    int[] lengths = grid.shape().lengths();
    Arrays.setAll(
        lengths,
        axis ->
            lengths[axis] == 1
                ? 1
                : lengths[axis]
                    + 2 * Math.min(lengths[axis] / 2, (int) Math.ceil(longest(field.steps(axis)))));
    int refinement =
        Math.clamp((int) Math.pow((double) MAX_VOXELS / Shape.of(lengths).size(), 1.0 / n), 1, 3);
    Arrays.setAll(lengths, axis -> refinement * (lengths[axis] - 1) + 1);
    Grid fine = grid.resized(Shape.of(lengths), Vectors.times(grid.spacings(), 1.0 / refinement));
    AffineTransform back = grid.indexToPhysical().then(fine.physicalToIndex()).withDimension(3);
    FieldReader reader = FieldReader.of(field);
    float[][] steps = new float[n][fine.shape().size()];
    new IndexMap(fine, AffineTransform.identity(n), grid)
        .forEachRow(
            workers,
            (offset, indices) -> {
              new FieldInverse(reader).solveRow(indices);
              IndexMap.transform(back, indices);
              Fields.storeSteps(fine.shape(), offset, indices, steps, offset);
            });
    return new DisplacementField(fine.moved(field.linear()), steps, field.linear().inverse());
  }

  private static double longest(float[] steps) {
    float longest = 0;
    for (float step : steps) {
      longest = Math.max(longest, Math.abs(step));
    }
    return longest;
  }

  private void solveRow(double[] indices) {
    double[] goal = new double[3];
    for (int at = 0; at < indices.length; at += IndexMap.STRIDE) {
      // The slopes at the neighbour's answer predict this one.
      for (int axis = 0; axis < 3; axis++) {
        miss[axis] = goal[axis] - indices[at + axis];
        goal[axis] = indices[at + axis];
      }
      newtonStep();
      for (int axis = 0; axis < 3; axis++) {
        answer[axis] -= step[axis];
      }
      solve(goal);
      System.arraycopy(answer, 0, indices, at, 3);
    }
  }

  private void solve(double[] goal) {
    double error = missOf(answer, goal);
    for (int round = 0; round < MAX_STEPS && error > TOLERANCE * TOLERANCE; round++) {
      if (round > 0) {
        measureSlopes(goal);
      }
      newtonStep();
      double before = error;
      for (int halvings = 0; halvings < 6 && !(error < before); halvings++) {
        for (int axis = 0; axis < 3; axis++) {
          trial[axis] = answer[axis] - Math.scalb(step[axis], -halvings);
        }
        error = missOf(trial, goal);
      }
      System.arraycopy(trial, 0, answer, 0, 3);
    }
  }

  private double missOf(double[] index, double[] goal) {
    reader.displace(index[0], index[1], index[2], miss, 0);
    for (int axis = 0; axis < 3; axis++) {
      miss[axis] -= goal[axis];
    }
    return Vectors.dot(miss, miss);
  }

  private void measureSlopes(double[] goal) {
    reader.displace(answer[0] + PROBE, answer[1], answer[2], slopes, 0);
    reader.displace(answer[0], answer[1] + PROBE, answer[2], slopes, 3);
    reader.displace(answer[0], answer[1], answer[2] + PROBE, slopes, 6);
    for (int i = 0; i < 9; i++) {
      slopes[i] = (slopes[i] - goal[i % 3] - miss[i % 3]) / PROBE;
    }
  }

  /** Cramer's rule on the last slopes; the miss itself where they fold. */
  private void newtonStep() {
    double determinant = Jacobians.triple(slopes, 0, slopes, 3, slopes, 6);
    for (int axis = 0; axis < 3; axis++) {
      step[axis] =
          determinant > 1e-3
              ? Jacobians.triple(miss, 0, slopes, (3 * axis + 3) % 9, slopes, (3 * axis + 6) % 9)
                  / determinant
              : miss[axis];
    }
  }
}
