package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.search.Periods;
import org.isophase.registration.search.Sweep;
import org.isophase.tensor.Workers;

/**
 * In a lattice every period's shift fits nearly as well as the true one, and only the flaws tell
 * them apart. Phase correlation hears the flaws, since it weighs the lattice's few strong
 * frequencies like any other.
 */
final class Lattices {
  /** Repeats are sought on a level of this width. Finer ones vanish from the levels that search. */
  private static final int[] WIDTHS = {200, 32};

  /** Structure wider than this many voxels is no part of a lattice. */
  private static final double DETAIL = 3;

  /** The turns, in degrees, that leave some plane lattice as it is. */
  private static final int[] SYMMETRIES = {0, 60, 90, 120, 180, 240, 270, 300};

  private Lattices() {}

  /** The shifts under which the fixed scan is most like itself; none if it does not repeat. */
  static List<double[]> periods(RegistrationRequest pair, Workers workers) {
    ScalarImage level = pair.fixed().pyramid().nearest(spacing(pair), workers);
    return Periods.of(Filters.detail(level, DETAIL, 0, workers), workers);
  }

  /**
   * The shifts that the flaws suggest for the best pose and for its symmetric turns, and the
   * neighbours of the best of those, which it must be seen to beat.
   */
  static List<AffineTransform> poses(Ranking sofar, Monitor monitor) {
    RegistrationRequest pair = sofar.pair();
    AffineTransform best = sofar.bestUnmirrored().pose();
    double[] centre = pair.fixed().grid().centre();
    boolean turning = pair.dimension() == 2 && pair.model() != Model.TRANSLATION;
    var sweep =
        new Sweep(
            Sweep.Feature.PHASE,
            2 * WIDTHS[pair.dimension() - 2],
            Sweep.Turns.NONE,
            Sweep.Scales.NONE);
    List<AffineTransform> poses = new ArrayList<>(List.of(best));
    for (int degrees : turning ? SYMMETRIES : new int[1]) {
      AffineTransform turned =
          degrees == 0
              ? best
              : Rotations.of(Math.toRadians(degrees)).taking(centre, centre).then(best);
      sweep.search(pair.withInitial(turned), monitor).stream()
          .findFirst()
          .ifPresent(peak -> poses.add(settled(pair, peak.fixedToMoving(), monitor)));
    }
    AffineTransform middle = sofar.bestAmong(poses);
    for (double[] period : sofar.periods()) {
      poses.add(settled(pair, AffineTransform.translation(period).then(middle), monitor));
    }
    return poses.subList(1, poses.size());
  }

  /** On coarser levels the lattice is lost, and the pose with it. */
  private static AffineTransform settled(
      RegistrationRequest pair, AffineTransform pose, Monitor monitor) {
    return CoarseFit.of(
        pair.withInitial(pose), Metrics.detailCorrelation(), WIDTHS[pair.dimension() - 2], monitor);
  }

  private static double spacing(RegistrationRequest pair) {
    return pair.spacingFor(WIDTHS[pair.dimension() - 2]);
  }
}
