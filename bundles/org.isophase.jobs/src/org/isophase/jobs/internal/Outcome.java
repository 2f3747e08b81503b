package org.isophase.jobs.internal;

import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Wording;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.jobs.Verdict;
import org.isophase.tensor.Workers;
import org.isophase.verdict.Judge;

/**
 * A pair and the transform found for it, in two or three dimensions: what the verdict and the
 * report look at.
 */
public record Outcome(RegistrationRequest pair, Transform fixedToMoving) {
  /**
   * Two series that were registered in time are represented by the frames in the middle of their
   * overlap.
   */
  public static Outcome of(RegistrationRequest pair, Transform fixedToMoving, Workers workers) {
    if (pair.dimension() < 4 || !(fixedToMoving instanceof AffineTransform affine)) {
      return new Outcome(pair, fixedToMoving);
    }
    double[] middle =
        Vectors.times(
            Vectors.plus(
                pair.fixed().grid().centre(),
                affine.inverse().apply(pair.moving().grid().centre())),
            0.5);
    return new Outcome(
        RegistrationRequest.of(
            frame(pair.fixed(), middle[3], workers),
            frame(pair.moving(), affine.apply(middle)[3], workers),
            pair.model()),
        affine.withDimension(3));
  }

  /** Judges the transform. A method's own doubts are kept. */
  public Verdict verdict(List<String> doubts, String unit, Workers workers) {
    Evidence evidence = Evidence.NONE;
    for (String doubt : doubts) {
      evidence = evidence.withDoubt(doubt);
    }
    var verdict = Judge.judge(pair, RegistrationResult.of(fixedToMoving, evidence), unit, workers);
    return new Verdict(verdict.reasons(Wording.PLAIN), verdict.evidence());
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
