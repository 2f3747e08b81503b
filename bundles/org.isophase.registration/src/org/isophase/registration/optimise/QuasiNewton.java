package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * BFGS from the objective's own estimate of its curvature, with steps no longer than the images'
 * detail.
 */
final class QuasiNewton {
  private static final int LEAST_POINTS = 16;
  private static final double LONGEST_STEP = 2;

  /**
   * The logarithm of a change in volume. Unrelated scans would rather collapse than stay unmatched.
   */
  private static final double GREATEST_GROWTH = 1.5;

  /**
   * Below this many voxels the cost is nearly a parabola, and its jumps at the overlap's edge
   * matter.
   */
  private static final double SHORT_STEP = 0.2;

  private QuasiNewton() {}

  /**
   * Returns the start and each improvement. It stops at a step below {@code tolerance} voxels of
   * this spacing.
   */
  static List<Evaluation> descend(
      LinearObjective objective,
      AffineTransform start,
      double spacing,
      double tolerance,
      int evaluations,
      Workers workers) {
    Evaluation here = objective.at(start, workers);
    List<Evaluation> path = new ArrayList<>(List.of(here));
    if (here.compared() < LEAST_POINTS) {
      return path;
    }
    double[] inverse = inverse(objective.curvature(), objective.parameters().count(), spacing);
    double widest = Math.min(LONGEST_STEP * spacing, objective.parameters().radius() / 3);
    double reach = widest;
    for (int evaluation = 1; evaluation < evaluations; evaluation++) {
      double[] step = Vectors.times(times(inverse, here.gradient()), -1);
      double length = Math.min(reach, Vectors.length(step));
      if (!(length > tolerance * spacing) && (evaluation > 1 || !(length > 0))) {
        break;
      }
      step = Vectors.times(Vectors.unit(step), length);
      Evaluation next =
          objective.at(objective.parameters().change(step).then(here.fixedToMoving()), workers);
      boolean usable =
          next.compared() >= Math.max(LEAST_POINTS, here.compared() / 2)
              && Math.abs(Math.log(next.fixedToMoving().determinant() / start.determinant()))
                  < GREATEST_GROWTH;
      if (usable) {
        update(inverse, step, Vectors.minus(next.gradient(), here.gradient()), evaluation == 1);
      }
      boolean downhill =
          length < SHORT_STEP * spacing
              ? Vectors.dot(Vectors.plus(here.gradient(), next.gradient()), step) < 0
              : next.cost() < here.cost();
      if (usable && downhill) {
        here = next;
        path.add(next);
        reach = Math.min(widest, 2 * reach);
      } else {
        reach = length / 2;
      }
    }
    return path;
  }

  static double[] inverse(double[] curvature, int n, double spacing) {
    DMatrixRMaj matrix = DMatrixRMaj.wrap(n, n, curvature);
    // The ridge holds still what the images leave open, such as the tilt of a thin slab.
    double ridge = 1e-3 * CommonOps_DDRM.trace(matrix) / n + 1e-9 / (spacing * spacing);
    for (int i = 0; i < n; i++) {
      matrix.add(i, i, ridge);
    }
    CommonOps_DDRM.invert(matrix);
    return matrix.getData();
  }

  private static void update(double[] inverse, double[] step, double[] change, boolean first) {
    int n = step.length;
    double bend = Vectors.dot(step, change);
    double[] predicted = times(inverse, change);
    if (!(bend > 0)) {
      // The slope has not begun to flatten, so the minimum is further off than was thought.
      System.arraycopy(Vectors.times(inverse, 2), 0, inverse, 0, inverse.length);
      return;
    }
    double scale =
        Math.clamp(bend / Vectors.dot(change, predicted), first ? 0.1 : 1, first ? 10 : 2);
    predicted = Vectors.times(predicted, scale);
    double gain = 1 + Vectors.dot(change, predicted) / bend;
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] =
          scale * inverse[i]
              + (gain * step[i / n] * step[i % n]
                      - predicted[i / n] * step[i % n]
                      - step[i / n] * predicted[i % n])
                  / bend;
    }
  }

  private static double[] times(double[] matrix, double[] vector) {
    double[] product = new double[vector.length];
    for (int row = 0; row < vector.length; row++) {
      for (int column = 0; column < vector.length; column++) {
        product[row] += matrix[row * vector.length + column] * vector[column];
      }
    }
    return product;
  }
}
