package org.isophase.results.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * What is known of a deformable result beyond the field itself.
 *
 * @param leastJacobian the least factor by which it changes a volume; positive if nothing folds
 * @param meanResidual how far points of the fixed image lie from their start after the field and
 *     its inverse
 */
public record Deformation(
    DisplacementField field,
    DisplacementField inverse,
    double leastJacobian,
    double meanResidual,
    double greatestResidual) {
  private static final int POINTS = 20_000;

  /** Inverts a field and tries the inverse on seeded voxels of the fixed grid. */
  public static Deformation of(DisplacementField field, Grid fixed, Grid moving, Workers workers) {
    DisplacementField inverse = field.inverse(moving, workers);
    var random = new SplittableRandom(1);
    double[][] indices = new double[POINTS][fixed.dimension()];
    for (double[] index : indices) {
      for (int axis = 0; axis < index.length; axis++) {
        index[axis] = random.nextInt(fixed.shape().length(axis));
      }
    }
    double[] distances = new double[POINTS];
    workers.forRanges(
        POINTS,
        100,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double[] point = fixed.indexToPhysical().apply(indices[i]);
            distances[i] = Vectors.distance(point, inverse.apply(field.apply(point)));
          }
        });
    DoubleSummaryStatistics residuals = Arrays.stream(distances).summaryStatistics();
    return new Deformation(
        field, inverse, field.leastJacobian(workers), residuals.getAverage(), residuals.getMax());
  }
}
