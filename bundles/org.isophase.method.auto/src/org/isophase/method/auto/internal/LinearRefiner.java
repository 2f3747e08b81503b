package org.isophase.method.auto.internal;

import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.method.auto.internal.Toolbox.Measure;

/** Finishes a linear model by intensity optimisation, with the measure that suits the pair. */
final class LinearRefiner implements Refiner {
  /** The winner is already right on a level of this width, and a coarser one could only lose it. */
  private static final int FIRST_WIDTH = 32;

  private static final int FIRST_WIDTH_IN_PICTURES = 72;

  /** Two measures that end within this share of a voxel of each other need no referee. */
  private static final double SAME_ANSWER = 0.1;

  /** Beyond this many points the error of a clean pair in one contrast no longer falls. */
  private static final int POINTS_IF_CLEAN = 100_000;

  private static final int POINTS = 200_000;

  /** A neighbouring frame is a few voxels away at most, which a level of this width covers. */
  private static final int FOLLOWING_WIDTH = 16;

  /** Few enough for hundreds of frames, and enough for a twentieth of a voxel. */
  private static final int FOLLOWING_POINTS = 24_000;

  @Override
  public boolean serves(Model model) {
    return model != Model.DEFORMABLE;
  }

  @Override
  public double share() {
    return 0.2;
  }

  @Override
  public RegistrationResult refine(
      RegistrationRequest pair, Candidate winner, Evidence sofar, Runs runs, Monitor monitor)
      throws RegistrationException {
    Toolbox.Intensity intensity = runs.tools().intensity();
    boolean alike = winner.sameContrast();
    int width = pair.dimension() == 2 ? FIRST_WIDTH_IN_PICTURES : FIRST_WIDTH;
    AffineTransform start = winner.fixedToMoving();
    Measure measure = Measure.LOCAL_CORRELATION;
    if (!alike) {
      // Shading and thin structures mislead mutual information; blurred scans, local correlation.
      AffineTransform global =
          Finders.refined(pair.withInitial(start), width, runs, monitor.part(0, 0.1));
      AffineTransform local =
          Finders.locally(pair.withInitial(start), width, runs, monitor.part(0.1, 0.2));
      boolean differ =
          global.distance(local, pair.fixed().grid().centre(), pair.fixed().extent() / 3)
                  / Poses.growth(start)
              > SAME_ANSWER * pair.withInitial(start).finestSpacing();
      boolean locally = differ && new Referee(pair, monitor.workers()).lead(local, global) > 0;
      measure = locally ? Measure.DETAIL_CORRELATION : Measure.MUTUAL_INFORMATION;
      start = locally ? local : global;
    }
    RegistrationResult found =
        runs.run(
            intensity.method(),
            pair.withInitial(start),
            monitor.part(0.2, 1),
            intensity.measure().at(measure),
            intensity.coarsest().at(width),
            intensity.samples().at(winner.certain() && alike ? POINTS_IF_CLEAN : POINTS));
    return RegistrationResult.of(found.affine(), sofar);
  }

  /** Refines the initial pose of a neighbouring frame in the same contrast, with no search. */
  static RegistrationResult follow(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    Toolbox.Intensity intensity = runs.tools().intensity();
    RegistrationResult found =
        runs.run(
            intensity.method(),
            pair,
            monitor,
            intensity.measure().at(Measure.LOCAL_CORRELATION),
            intensity.coarsest().at(FOLLOWING_WIDTH),
            intensity.samples().at(FOLLOWING_POINTS));
    return RegistrationResult.of(found.affine(), Evidence.NONE);
  }
}
