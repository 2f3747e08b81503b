package org.isophase.method.auto.internal;

import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.method.auto.internal.Toolbox.Measure;

/** Finishes a linear model by intensity optimisation, with the measure that suits the pair. */
final class LinearRefiner implements Refiner {
  /** The winner is already right on a level of this width, and a coarser one could only lose it. */
  private static final int FIRST_WIDTH = 32;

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
    RegistrationResult found =
        runs.run(
            intensity.method(),
            pair.withInitial(winner.fixedToMoving()),
            monitor,
            intensity.measure().at(alike ? Measure.LOCAL_CORRELATION : Measure.MUTUAL_INFORMATION),
            intensity.coarsest().at(FIRST_WIDTH),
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
