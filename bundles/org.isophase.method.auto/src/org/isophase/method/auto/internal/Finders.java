package org.isophase.method.auto.internal;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationService;
import org.isophase.image.AffineTransform;
import org.isophase.method.auto.internal.Toolbox.Measure;

/** The searches that other methods carry out. */
final class Finders {
  /** Enough points to tell poses apart; the winner gets more. */
  private static final int POINTS = 12_000;

  /** The first level for a pose that may be far off, in voxels across. */
  private static final int WIDTH_IF_ROUGH = 12;

  /** The same for a pose that a method has found, which a coarser level could lose. */
  private static final int WIDTH_IF_FOUND = 20;

  /** Other searches follow, so cylindrical phase correlation gets one round of restarts. */
  private static final int CPCM_RESTARTS = 11;

  /** Its coarse grid alone, since intensity optimisation does the rest. */
  private static final int CPCM_WIDTH = 30;

  private Finders() {}

  /** The pose that the headers or the user give. */
  static List<AffineTransform> given(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    return List.of(refined(pair, WIDTH_IF_ROUGH, runs, monitor));
  }

  /** The best of many starts, whose number may differ between pictures and volumes. */
  static Search.Finder sweep(Measure measure, int inPictures, int inVolumes) {
    return (pair, runs, monitor) -> {
      Toolbox.Intensity intensity = runs.tools().intensity();
      return List.of(
          runs.run(
                  intensity.method(),
                  pair.withInitial(pair.initial()),
                  monitor,
                  intensity.measure().at(measure),
                  intensity.starts().at(pair.dimension() == 2 ? inPictures : inVolumes),
                  intensity.finest().at(lastWidth(pair)),
                  intensity.samples().at(POINTS))
              .affine());
    };
  }

  static List<AffineTransform> axes(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    Model model = pair.model() == Model.AFFINE ? Model.SIMILARITY : pair.model();
    return from(runs.tools().axes(), model, pair, runs, monitor);
  }

  static List<AffineTransform> hosvd(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    return from(runs.tools().hosvd(), Model.TRANSLATION, pair, runs, monitor);
  }

  static List<AffineTransform> cpcm(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    Toolbox.Cpcm cpcm = runs.tools().cpcm();
    return from(
        cpcm.method(),
        Model.RIGID,
        pair,
        runs,
        monitor,
        cpcm.restarts().at(CPCM_RESTARTS),
        cpcm.size().at(CPCM_WIDTH));
  }

  private static List<AffineTransform> from(
      RegistrationService method,
      Model model,
      RegistrationRequest pair,
      Runs runs,
      Monitor monitor,
      Knob.Value... values)
      throws RegistrationException {
    RegistrationRequest own = pair.withModel(model).withInitial(pair.initial());
    AffineTransform found = runs.run(method, own, monitor.part(0, 0.8), values).affine();
    return List.of(refined(pair.withInitial(found), WIDTH_IF_FOUND, runs, monitor.part(0.8, 1)));
  }

  private static AffineTransform refined(
      RegistrationRequest pair, int firstWidth, Runs runs, Monitor monitor)
      throws RegistrationException {
    Toolbox.Intensity intensity = runs.tools().intensity();
    return runs.run(
            intensity.method(),
            pair,
            monitor,
            intensity.coarsest().at(firstWidth),
            intensity.finest().at(lastWidth(pair)),
            intensity.samples().at(POINTS))
        .affine();
  }

  /** About twice as fine as the level on which candidates are compared. */
  private static int lastWidth(RegistrationRequest pair) {
    return pair.dimension() == 2 ? 160 : 64;
  }
}
