package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.fft.CorrelationSurface;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * In a lattice every period's shift fits nearly as well as the true one, and only the flaws tell
 * them apart. Phase correlation hears the flaws, since it weighs the lattice's few strong
 * frequencies like any other.
 */
final class Repeats {
  /** Repeats are sought on a level of this width. Finer ones vanish from the levels that search. */
  private static final int[] WIDTHS = {200, 32};

  /** Structure wider than this many voxels is like itself under any small shift. */
  private static final double DETAIL = 3;

  /** A scan repeats if it correlates this well with itself at another shift. */
  private static final double ALIKE = 0.4;

  /** The periods that are entered as rivals, two opposite ones counting as two. */
  private static final int PERIODS = 4;

  /** The turns, in degrees, that leave some plane lattice as it is. */
  private static final int[] SYMMETRIES = {0, 60, 90, 120, 180, 240, 270, 300};

  private Repeats() {}

  /** The shifts under which the fixed scan is most like itself; none if it does not repeat. */
  static List<double[]> periods(RegistrationRequest pair, Workers workers) {
    ScalarImage level = pair.fixed().pyramid().nearest(spacing(pair), workers);
    double[] sigmas = new double[pair.dimension()];
    Arrays.fill(sigmas, DETAIL);
    Shape shape = Fft.fastShape(level.grid().shape());
    RealTensor detail = Filters.detail(level, sigmas, 0, workers).tensor();
    ComplexTensor spectrum = Fft.forwardReal(detail.crop(new int[sigmas.length], shape), workers);
    List<CorrelationSurface.Peak> peaks =
        CorrelationSurface.of(CrossSpectrum.of(spectrum, spectrum), shape.length(0), workers)
            .peaks(PERIODS + 1);
    return peaks.stream()
        .skip(1)
        .filter(peak -> peak.height() > ALIKE * peaks.getFirst().height())
        .map(peak -> level.grid().indexToPhysical().applyToVector(peak.refinedLag()))
        .toList();
  }

  /** The shifts that the flaws suggest for the winner and for its symmetric turns. */
  static List<AffineTransform> byFlaws(Contest contest, Runs runs, Monitor monitor)
      throws RegistrationException {
    RegistrationRequest pair = contest.pair();
    Workers workers = monitor.workers();
    AffineTransform winner = contest.bestUnmirrored().fixedToMoving();
    double spacing = spacing(pair) / 2;
    RegistrationRequest small =
        RegistrationRequest.of(
                Scan.of(pair.fixed().pyramid().nearest(spacing, workers), workers),
                Scan.of(pair.withInitial(winner).movingLevel(spacing, workers), workers),
                Model.TRANSLATION)
            .withSettings(pair.settings());
    double[] centre = pair.fixed().grid().centre();
    boolean turning = pair.dimension() == 2 && pair.model() != Model.TRANSLATION;
    List<AffineTransform> starts = new ArrayList<>();
    for (int degrees : turning ? SYMMETRIES : new int[1]) {
      AffineTransform turned =
          degrees == 0
              ? winner
              : Rotations.of(Math.toRadians(degrees)).taking(centre, centre).then(winner);
      AffineTransform found =
          runs.run(runs.tools().hosvd(), small.withInitial(turned), monitor).affine();
      starts.add(settled(pair, found, runs, monitor));
    }
    return starts;
  }

  /** The winner's neighbours, which it must be seen to beat. */
  static List<AffineTransform> neighbours(Contest contest, Runs runs, Monitor monitor)
      throws RegistrationException {
    AffineTransform winner = contest.winner().fixedToMoving();
    List<AffineTransform> starts = new ArrayList<>();
    for (double[] period : contest.periods()) {
      starts.add(
          settled(contest.pair(), AffineTransform.translation(period).then(winner), runs, monitor));
    }
    return starts;
  }

  /** On coarser levels the lattice is lost, and the pose with it. */
  private static AffineTransform settled(
      RegistrationRequest pair, AffineTransform pose, Runs runs, Monitor monitor)
      throws RegistrationException {
    return Finders.locally(pair.withInitial(pose), WIDTHS[pair.dimension() - 2], runs, monitor);
  }

  private static double spacing(RegistrationRequest pair) {
    return pair.spacingFor(WIDTHS[pair.dimension() - 2]);
  }
}
