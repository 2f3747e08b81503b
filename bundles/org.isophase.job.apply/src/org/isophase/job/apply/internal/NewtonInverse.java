package org.isophase.job.apply.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Jacobian;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Finds the point that a mapping takes to a given one, by Newton's method with halved steps. */
final class NewtonInverse implements Transform {
  private static final int MOST_STEPS = 60;

  private final Transform mapping;
  private final AffineTransform guess;

  NewtonInverse(Transform mapping) {
    this.mapping = mapping;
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
    double tolerance = 1e-9 * (1e-3 + Vectors.length(goal));
    double[] point = guess.apply(goal);
    double[] miss = Vectors.minus(goal, mapping.apply(point));
    for (int step = 0; !(Vectors.length(miss) <= tolerance); step++) {
      if (step == MOST_STEPS || !Double.isFinite(Vectors.length(miss))) {
        throw new ArithmeticException("The transform has no inverse at " + Arrays.toString(goal));
      }
      double[] move = solve(Jacobian.at(mapping, point, 100 * tolerance), miss);
      double before = Vectors.length(miss);
      for (int cut = 0; cut <= 8; cut++, move = Vectors.times(move, 0.5)) {
        double[] next = Vectors.plus(point, move);
        miss = Vectors.minus(goal, mapping.apply(next));
        if (Vectors.length(miss) <= before || cut == 8) {
          point = next;
          break;
        }
      }
    }
    System.arraycopy(point, 0, result, 0, point.length);
  }

  /** By Cramer's rule in space, where a general solver would take most of the time. */
  private static double[] solve(AffineTransform matrix, double[] right) {
    if (right.length != 3) {
      return matrix.inverse().applyToVector(right);
    }
    double[] solution = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double[] normal = Vectors.cross(matrix.column((axis + 1) % 3), matrix.column((axis + 2) % 3));
      solution[axis] = Vectors.dot(normal, right) / Vectors.dot(normal, matrix.column(axis));
    }
    return solution;
  }
}
