package org.isophase.method.auto.internal;

import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.model.Models;
import org.isophase.registration.optimise.Schedule;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.search.MultiStart;
import org.isophase.registration.search.ScoredPose;

/** Refines a pose far enough to be scored. */
final class CoarseFit {
  /** The first level for a pose that may be far off, in voxels across. */
  static final int OUTLINE = 12;

  /** The first level after a search from many starts, whose answer a coarser one could lose. */
  private static final int AFTER_STARTS = 32;

  /** The last level is about as fine as a score's, in pictures and in volumes. */
  private static final int[] LAST_WIDTHS = {240, 64};

  /** Enough to tell poses apart; the best one gets more. */
  private static final int SAMPLES = 12_000;

  private CoarseFit() {}

  /** From the pair's initial transform, and from a level so many voxels across. */
  static AffineTransform of(
      RegistrationRequest pair, Metric metric, int firstWidth, Monitor monitor) {
    return Schedule.coarseToFine()
        .from(firstWidth)
        .to(LAST_WIDTHS[pair.dimension() - 2])
        .withSamples(SAMPLES)
        .within(pair.resolution())
        .solve(Problem.of(pair, metric), Models.of(pair.model()), monitor)
        .affine();
  }

  /** From the best of many starts. */
  static AffineTransform fromStarts(
      RegistrationRequest pair, Metric metric, int starts, Monitor monitor) {
    ScoredPose best = new MultiStart(metric, starts).search(pair, monitor.part(0, 0.8)).getFirst();
    return of(pair.withInitial(best.fixedToMoving()), metric, AFTER_STARTS, monitor.part(0.8, 1));
  }
}
