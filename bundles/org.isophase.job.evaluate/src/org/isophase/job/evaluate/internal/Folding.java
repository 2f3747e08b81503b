package org.isophase.job.evaluate.internal;

import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Jacobian;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * The Jacobian determinants of a deformation on the fixed grid, and what they say of its
 * regularity.
 *
 * @param leastInCells the least determinant in the corners of the field's own cells
 * @param folded the number of voxels whose determinant is not positive
 * @param logDeviation the standard deviation of the logarithms of the others
 * @param worst the point with the least determinant
 */
record Folding(
    ScalarImage map,
    double least,
    double greatest,
    double leastInCells,
    int folded,
    double logDeviation,
    double[] worst) {
  static Folding of(Transform deformation, Grid grid, Workers workers) {
    DisplacementField field =
        deformation instanceof DisplacementField given
            ? given
            : DisplacementField.sampled(deformation, grid, workers);
    ScalarImage map = Jacobian.determinants(field, grid, workers);
    float[] values = map.values();
    int worst = 0;
    int folded = 0;
    double greatest = Double.NEGATIVE_INFINITY;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      worst = values[i] < values[worst] ? i : worst;
      greatest = Math.max(greatest, values[i]);
      double log = values[i] > 0 ? Math.log(values[i]) : 0;
      folded += values[i] > 0 ? 0 : 1;
      sum += log;
      squares += log * log;
    }
    double count = values.length - folded;
    return new Folding(
        map,
        values[worst],
        greatest,
        field.leastJacobian(workers),
        folded,
        Math.sqrt(Math.max(0, squares / count - Math.pow(sum / count, 2))),
        grid.point(worst));
  }

  double foldedShare() {
    return (double) folded / map.values().length;
  }
}
