package org.isophase.verdict.internal;

import java.util.List;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * The error that a fit cannot see in itself, as where it has matched the wrong edges. Its variance
 * is (1 − r²)·d², where d is the distance to a rival field and r the correlation of the edges under
 * the result. So a rival counts only as far as the result leaves the scans unexplained.
 */
final class Disagreement {
  /**
   * In cells. Two fits that are both wrong cross somewhere, so a point borrows from its neighbours.
   */
  private static final double WINDOW = 1;

  private Disagreement() {}

  /** The variance at each voxel of an image of r². */
  static float[] variance(
      DisplacementField field, List<DisplacementField> rivals, ScalarImage fit, Workers workers) {
    Grid grid = fit.grid();
    float[] squares = new float[grid.shape().size()];
    for (DisplacementField rival : rivals) {
      workers.forRanges(
          squares.length,
          100,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              double[] point = grid.point(i);
              double distance = Vectors.distance(rival.apply(point), field.apply(point));
              squares[i] = Math.max(squares[i], (float) (distance * distance));
            }
          });
    }
    float[] variance = Filters.gaussian(new ScalarImage(grid, squares), WINDOW, workers).values();
    float[] explained = fit.values();
    for (int i = 0; i < variance.length; i++) {
      variance[i] *= Math.max(0, 1 - explained[i]);
    }
    return variance;
  }
}
