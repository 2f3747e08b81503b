package org.isophase.job.apply.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Finds the point that a mapping takes to a given one, by Newton's method with halved steps. */
final class NewtonInverse implements Transform {
  private static final int MOST_STEPS = 60;

  /**
   * In voxels: the aim, and what must do where single precision lets no step come nearer. Slopes
   * are taken over a distance that this precision does not disturb.
   */
  private static final double AIM = 1e-5;

  private static final double ENOUGH = 1e-3;
  private static final double SLOPE_STEP = 1e-2;

  private final Transform mapping;
  private final AffineTransform guess;
  private final double voxel;

  NewtonInverse(Transform mapping) {
    this.mapping = mapping;
    voxel = mapping instanceof DisplacementField field ? field.grid().meanSpacing() : 0;
    guess =
        mapping instanceof DisplacementField field && field.linear().isInvertible()
            ? field.linear().inverse()
            : AffineTransform.identity(mapping.dimension());
  }

  @Override
  public int dimension() {
    return mapping.dimension();
  }

  @Override
  public void apply(double[] goal, double[] result) {
    // Without a grid, a thousandth of the coordinates stands for a voxel.
    double unit = voxel > 0 ? voxel : 1e-3 * (1e-2 + Vectors.length(goal));
    int n = goal.length;
    double[] point = guess.apply(goal);
    double[] at = mapping.apply(point);
    double miss = Vectors.distance(goal, at);
    double[] slopes = new double[n * n];
    double[] trial = new double[n];
    double[] there = new double[n];
    for (int step = 0; step < MOST_STEPS && miss > AIM * unit; step++) {
      for (int axis = 0; axis < n; axis++) {
        System.arraycopy(point, 0, trial, 0, n);
        trial[axis] += SLOPE_STEP * unit;
        mapping.apply(trial, there);
        for (int row = 0; row < n; row++) {
          slopes[row * n + axis] = (there[row] - at[row]) / (SLOPE_STEP * unit);
        }
      }
      double[] move = solve(slopes, Vectors.minus(goal, at));
      double before = miss;
      for (double share = 1; share > 1e-3 && !(miss < before); share /= 2) {
        for (int axis = 0; axis < n; axis++) {
          trial[axis] = point[axis] + share * move[axis];
        }
        mapping.apply(trial, at);
        miss = Vectors.distance(goal, at);
      }
      System.arraycopy(trial, 0, point, 0, n);
      if (!(miss < before) && miss < ENOUGH * unit) {
        break;
      }
    }
    if (!(miss < ENOUGH * unit)) {
      throw new ArithmeticException("The transform has no inverse at " + Arrays.toString(goal));
    }
    System.arraycopy(point, 0, result, 0, n);
  }

  /** In space, a general solver would take most of the time. */
  private static double[] solve(double[] m, double[] right) {
    return right.length == 3
        ? Vectors.solve(m, right)
        : AffineTransform.of(m, new double[right.length]).inverse().apply(right);
  }
}
