package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.registration.search.Sweep;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * In a lattice every period's shift fits nearly as well as the true one, and only the flaws tell
 * them apart. Phase correlation hears the flaws, since it weighs the lattice's few strong
 * frequencies like any other.
 */
final class Lattices {
  /** Repeats are sought on a level of this width. Finer ones vanish from the levels that search. */
  private static final int[] WIDTHS = {200, 32};

  /** Structure wider than this many voxels is like itself under any small shift. */
  private static final double DETAIL = 3;

  /** A scan repeats if it correlates this well with itself at another shift. */
  private static final double ALIKE = 0.4;

  /** The periods that are tried, two opposite ones counting as two. */
  private static final int PERIODS = 4;

  /** The turns, in degrees, that leave some plane lattice as it is. */
  private static final int[] SYMMETRIES = {0, 60, 90, 120, 180, 240, 270, 300};

  private Lattices() {}

  /** The shifts under which the fixed scan is most like itself; none if it does not repeat. */
  static List<double[]> periods(RegistrationRequest pair, Workers workers) {
    ScalarImage level = pair.fixed().pyramid().nearest(spacing(pair), workers);

    ScalarImage detail = Filters.detail(level, DETAIL, 0, workers);
    var search = ShiftSearch.overlapping(level.grid().shape(), level.grid().shape(), 0.5);
    ShiftSearch.Spectra own = search.prepare(detail, workers);
    return search
        .scores(own, own, workers)
        .peaks(PERIODS, shift -> Vectors.length(shift) >= 2)
        .stream()
        .filter(peak -> isPeriod(detail, peak.shift()))
        .map(peak -> level.grid().indexToPhysical().applyToVector(peak.shift()))
        .toList();
  }

  /** Wide structure is like itself under any small shift, and a lattice not under half a period. */
  private static boolean isPeriod(ScalarImage detail, double[] shift) {
    return autocorrelation(detail, shift)
        > Math.max(ALIKE, autocorrelation(detail, Vectors.times(shift, 0.5)));
  }

  /** Of the whole image, so that two sides of an outline that meet count for little. */
  private static double autocorrelation(ScalarImage detail, double[] shift) {
    int[] whole = Arrays.stream(shift).mapToInt(step -> (int) Math.round(step)).toArray();
    float[] own = detail.values();
    float[] moved = detail.tensor().crop(whole, detail.grid().shape()).values();
    return Kernels.dot(own, 0, moved, 0, own.length) / Kernels.dot(own, 0, own, 0, own.length);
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
