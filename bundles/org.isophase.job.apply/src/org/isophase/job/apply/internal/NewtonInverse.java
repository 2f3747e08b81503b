package org.isophase.job.apply.internal;

import java.util.SplittableRandom;
import org.isophase.api.format.UnmappedPointException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Finds the point that a mapping takes to a given one, by Newton's method with halved steps. */
final class NewtonInverse implements Transform {
  private static final int MOST_STEPS = 60;
  private static final int MOST_STARTS = 40;

  /** In voxels: how much further from the last stall each new start may lie. */
  private static final double SCATTER = 0.2;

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
    double[] point = guess.apply(goal);
    var random = new SplittableRandom(1);
    // The method can stall at a kink between a field's cells, and then starts again nearby.
    for (int start = 1; !descend(point, goal, unit); start++) {
      if (start == MOST_STARTS) {
        throw new UnmappedPointException(goal);
      }
      for (int axis = 0; axis < point.length; axis++) {
        point[axis] += unit * start * random.nextDouble(-SCATTER, SCATTER);
      }
    }
    System.arraycopy(point, 0, result, 0, point.length);
  }

  /** Moves a point in place, and tells whether the mapping then takes it to the goal. */
  private boolean descend(double[] point, double[] goal, double unit) {
    int n = goal.length;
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
      if (!(miss < before)) {
        return before < ENOUGH * unit;
      }
      System.arraycopy(trial, 0, point, 0, n);
    }
    return miss < ENOUGH * unit;
  }

  /** In space, a general solver would take most of the time. */
  private static double[] solve(double[] m, double[] right) {
    if (right.length == 3) {
      return Vectors.solve(m, right);
    }
    var slopes = AffineTransform.of(m, new double[right.length]);
    return slopes.isInvertible() ? slopes.inverse().apply(right) : new double[right.length];
  }
}
