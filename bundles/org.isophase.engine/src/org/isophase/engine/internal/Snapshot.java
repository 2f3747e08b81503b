package org.isophase.engine.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * A pair and the result found for it, in two or three dimensions: what the verdict and the report
 * look at.
 */
record Snapshot(RegistrationRequest pair, RegistrationResult result) {
  /**
   * Two series that were registered in time are represented by the frames in the middle of their
   * overlap.
   */
  static Snapshot of(RegistrationRequest pair, RegistrationResult result, Workers workers) {
    if (pair.dimension() < 4 || !(result.fixedToMoving() instanceof AffineTransform affine)) {
      return new Snapshot(pair, result);
    }
    double[] middle =
        Vectors.times(
            Vectors.plus(
                pair.fixed().grid().centre(),
                affine.inverse().apply(pair.moving().grid().centre())),
            0.5);
    return new Snapshot(
        RegistrationRequest.of(
            frame(pair.fixed(), middle[3], workers),
            frame(pair.moving(), affine.apply(middle)[3], workers),
            pair.model()),
        RegistrationResult.of(affine.withDimension(3), result.evidence())
            .withSearched(result.searched()));
  }

  private static Scan frame(Scan series, double seconds, Workers workers) {
    Grid grid = series.grid();
    double time = Math.clamp(seconds, 0, (grid.shape().length(3) - 1) * grid.spacing(3));
    Grid moment =
        new Grid(
            grid.shape().withLength(3, 1),
            grid.indexToPhysical().then(AffineTransform.translation(0, 0, 0, time)));
    ScalarImage frame =
        Resampler.onto(moment, Interpolation.LINEAR)
            .resample(series.pyramid().finest(), Float.NaN, workers);
    return Scan.of(frame.on(grid.withDimension(3)), workers);
  }
}
