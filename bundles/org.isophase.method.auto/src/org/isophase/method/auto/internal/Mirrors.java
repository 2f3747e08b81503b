package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.search.Poses;
import org.isophase.tensor.Workers;

/**
 * Offers the mirror image of a volume as a candidate. A head whose header swaps left and right
 * still fits fairly well, and only its better fit in the mirror gives it away.
 */
final class Mirrors {
  /** Planes are compared on a level of this width. */
  private static final int WIDTH = 16;

  /** So many planes lie about 20 degrees apart, which the refinement bridges. */
  private static final int PLANES = 48;

  /** Reflections within this share of the width have planes about 15 degrees apart. */
  private static final double SAME_PLANE = 0.15;

  /** The coarse edges of a head and its mirror image correlate at least so well. */
  private static final double OUTLINE = 0.45;

  /** Fine edges that correlate this well leave the mirror image nothing to gain. */
  private static final double FLAWLESS = 0.9;

  /** The first so many of a search's starts keep near the given orientation. */
  private static final int NEARBY = 12;

  private Mirrors() {}

  static boolean mayFitBetter(Ranking sofar) {
    return sofar.best().score().fine().correlation() < FLAWLESS;
  }

  /**
   * Reflects the best pose in the plane in which it loses least. If no pose fits, the given one is
   * reflected along each axis of the grid instead, as a wrong header would.
   */
  static List<AffineTransform> poses(Ranking sofar, Monitor monitor) {
    Workers workers = monitor.workers();
    RegistrationRequest pair = sofar.pair();
    boolean found = sofar.best().score().coarse().correlation() >= OUTLINE;
    RegistrationRequest posed = found ? pair.withInitial(sofar.best().pose()) : pair;
    ScalarImage fixed = pair.fixed().pyramid().nearest(posed.spacingFor(WIDTH), workers);
    ScalarImage moving = posed.movingLevel(posed.spacingFor(WIDTH), workers);
    double[] centre = fixed.centreOfMass();
    List<AffineTransform> poses = new ArrayList<>();
    for (int i = 0; i < 3 + (found ? PLANES : 0); i++) {
      double[] normal =
          i < 3
              ? Vectors.unit(fixed.grid().indexToPhysical().column(i))
              : Vectors.onHemisphere(i - 3, PLANES);
      poses.add(Poses.reflection(centre, normal).then(posed.initial()));
    }
    List<AffineTransform> starts = new ArrayList<>();
    if (!found) {
      for (AffineTransform pose : poses) {
        starts.add(
            CoarseFit.fromStarts(
                pair.withInitial(pose), Metrics.mutualInformation(), NEARBY, monitor));
      }
      return starts;
    }
    List<Double> fits =
        workers.map(
            poses.size(),
            i ->
                Similarity.of(fixed, moving, poses.get(i), Workers.SERIAL)
                    .normalisedMutualInformation());
    // Headers err along an axis, so the best axis is tried even if another plane looks better.
    int axis = fits.indexOf(Collections.max(fits.subList(0, 3)));
    int best = fits.indexOf(Collections.max(fits));
    starts.add(
        CoarseFit.of(
            pair.withInitial(poses.get(axis)), Metrics.mutualInformation(), WIDTH, monitor));
    if (Poses.apart(pair, poses.get(best), starts.getFirst()) > SAME_PLANE) {
      starts.add(
          CoarseFit.of(
              pair.withInitial(poses.get(best)), Metrics.mutualInformation(), WIDTH, monitor));
    }
    return starts;
  }
}
