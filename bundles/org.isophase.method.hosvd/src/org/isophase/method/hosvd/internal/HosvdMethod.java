package org.isophase.method.hosvd.internal;

import java.util.Arrays;
import org.isophase.api.Evidence;
import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/**
 * Finds the whole-voxel shift from the correlation peak, then fits the fraction that is left, a few
 * times over.
 */
@Component(name = "org.isophase.method.hosvd")
public final class HosvdMethod implements RegistrationService {
  static final Parameter<Double> BAND =
      Parameter.number(
          "band",
          0.5,
          0.05,
          1,
          "The share of each axis's frequencies, around zero, that the phase correlation tensor"
              + " keeps.");
  static final Parameter<Boolean> WEIGHTED =
      Parameter.flag(
          "weighted",
          true,
          "Trust strong frequencies more, which helps in noise; false weighs all alike, as"
              + " published.");
  static final Parameter<Integer> ROUNDS =
      Parameter.integer(
          "rounds",
          8,
          1,
          50,
          "The most times that the window follows the estimate and the fit is repeated.");

  static final Parameter<Boolean> SEARCH =
      Parameter.flag(
          "search",
          true,
          "Seek the correlation peak first; false is quicker, and needs a start within about two"
              + " voxels.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("hosvd", "HOSVD phase correlation")
          .summary(
              "A shift of any size to a small fraction of a voxel, without a search. For scans of"
                  + " one contrast that are not rotated.")
          .citation(
              "W. S. Hoge and C.-F. Westin, Identification of translational displacements between"
                  + " N-dimensional data sets using the high order SVD and phase correlation, IEEE"
                  + " Transactions on Image Processing, 2005")
          .models(Model.TRANSLATION)
          .dimensions(2, 3, 4)
          .parameters(BAND, WEIGHTED, ROUNDS, SEARCH)
          .build();

  /**
   * A round that moves the estimate by less than this share of the shortest axis, and a quarter
   * voxel, leaves next to nothing.
   */
  private static final double SETTLED = 0.0025;

  private static final double GREATEST_UNCERTAINTY = 0.3;
  private static final double LEAST_COHERENCE = 0.5;

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    Workers workers = monitor.workers();
    monitor.progress(0, "finding the correlation peak");
    CongruentGrids lattice = CongruentGrids.of(request, workers);
    double[] shift =
        request.settings().get(SEARCH) && !isClose(request)
            ? PeakSearch.shift(lattice.fixed(), lattice.moving(), workers)
            : lattice.initialShift();

    Settings settings = request.settings();
    int rounds = settings.get(ROUNDS);
    Overlap overlap = Overlap.at(lattice, shift, settings.get(BAND), workers);
    PhaseFit fit;
    int round = 0;
    double step;
    do {
      monitor.progress(0.4 + 0.6 * round / rounds, "fitting the phase");
      if (!overlap.serves(shift)) {
        overlap = Overlap.at(lattice, shift, settings.get(BAND), workers);
      }
      fit =
          PhaseFit.of(
              overlap.crossSpectrum(shift, workers),
              overlap.shape(),
              settings.get(WEIGHTED),
              workers);
      double[] next = Vectors.plus(overlap.wholeShift(), fit.shift());
      step = Vectors.distance(next, shift);
      shift = next;
    } while (++round < rounds
        && step
            > Math.min(
                0.25, SETTLED * Arrays.stream(overlap.shape().lengths()).min().orElseThrow()));
    monitor.progress(1, "fitting the phase");
    return RegistrationResult.of(lattice.fixedToMoving(shift), evidence(fit, round));
  }

  /** Whether the caller knows the start so well that only the finest level is wanted. */
  private static boolean isClose(RegistrationRequest request) {
    return request.intent() == Intent.REFINE
        && request.spacingFor(request.resolution().coarsest()) <= request.finestSpacing();
  }

  private static Evidence evidence(PhaseFit fit, int rounds) {
    Evidence evidence = fit.evidence().withFigure("rounds", rounds, "");
    if (fit.coherence() < LEAST_COHERENCE || fit.uncertainty() > GREATEST_UNCERTAINTY) {
      return evidence.withNote(
          "The phase hardly follows a straight line: the scans are very noisy, rotated, or"
              + " unlike.");
    }
    return evidence;
  }
}
