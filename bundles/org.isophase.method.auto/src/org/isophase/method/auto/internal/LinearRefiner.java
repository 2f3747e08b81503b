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
  /**
   * The winner is already right on a level of this width, in pictures and in volumes, and a coarser
   * one could only lose it.
   */
  private static final int[] FIRST_WIDTHS = {72, 32};

  /** Pictures whose coarse edges correlate less than this share only thin structures. */
  private static final double THIN = 0.35;

  /** Those show from this width on. */
  private static final int FIRST_WIDTH_IF_THIN = 130;

  /** A refinement that keeps less than this share of the edges' significance has slid away. */
  private static final double LOST = 0.7;

  /** Volumes whose edges correlate less, as a SPECT's and an MR's, have no detail in common. */
  private static final double SHARP = 0.3;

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
    var referee = new Referee(pair, monitor.workers());
    AffineTransform start = winner.fixedToMoving();
    if (winner.standing() == Candidate.Standing.CHANCE) {
      return RegistrationResult.of(roughly(pair.withInitial(start), runs, monitor), sofar);
    }
    if (winner.sameContrast()) {
      int points = winner.certain() ? POINTS_IF_CLEAN : POINTS;
      Measure measure = Measure.LOCAL_CORRELATION;
      AffineTransform found =
          finish(
              pair.withInitial(start),
              measure,
              FIRST_WIDTHS[pair.dimension() - 2],
              points,
              runs,
              monitor);
      return checked(pair.withInitial(found), measure, winner, sofar, runs, monitor.part(1, 1));
    }
    boolean thin =
        pair.dimension() == 2
            && referee.coarse(start).correlation() < THIN
            && referee.suitsFine(start);
    int width = thin ? FIRST_WIDTH_IF_THIN : FIRST_WIDTHS[pair.dimension() - 2];
    // Shading and thin structures mislead mutual information; blurred scans, the detail.
    RegistrationRequest posed = pair.withInitial(start);
    AffineTransform global = Finders.refined(posed, width, runs, monitor.part(0, 0.1));
    AffineTransform local = Finders.locally(posed, width, runs, monitor.part(0.1, 0.2));
    double apart =
        global.distance(local, pair.fixed().grid().centre(), pair.fixed().extent() / 3)
            / Poses.growth(start);
    boolean locally =
        apart > SAME_ANSWER * posed.finestSpacing()
            && (pair.dimension() == 2 || referee.fine(local).correlation() >= SHARP)
            && (referee.lead(local, global) > 0 || isLost(global, local, referee));
    Measure measure = locally ? Measure.DETAIL_CORRELATION : Measure.MUTUAL_INFORMATION;
    AffineTransform found =
        finish(
            pair.withInitial(locally ? local : global),
            measure,
            width,
            POINTS,
            runs,
            monitor.part(0.2, 1));
    return pair.dimension() == 2 && isLost(found, start, referee)
        ? RegistrationResult.of(start, sofar)
        : checked(pair.withInitial(found), measure, winner, sofar, runs, monitor.part(1, 1));
  }

  /** The pair's first guess as the result. Unless it is certain, its {@link Halves} must agree. */
  private static RegistrationResult checked(
      RegistrationRequest posed,
      Measure measure,
      Candidate winner,
      Evidence sofar,
      Runs runs,
      Monitor monitor)
      throws RegistrationException {
    return RegistrationResult.of(
        posed.initial(),
        winner.certain() ? sofar : Halves.examine(posed, measure, sofar, runs, monitor));
  }

  /**
   * A pose that chance explains will most likely be doubted, so it gets few points. They still
   * place it well if detail that the search could not see bears it out.
   */
  private static AffineTransform roughly(RegistrationRequest pair, Runs runs, Monitor monitor)
      throws RegistrationException {
    return finish(
        pair,
        Measure.MUTUAL_INFORMATION,
        FIRST_WIDTHS[pair.dimension() - 2],
        FOLLOWING_POINTS,
        runs,
        monitor);
  }

  private static boolean isLost(AffineTransform pose, AffineTransform before, Referee referee) {
    return referee.significance(pose) < LOST * referee.significance(before);
  }

  /** Optimises a measure on so many points, from a level of some width to the finest. */
  static AffineTransform finish(
      RegistrationRequest pair,
      Measure measure,
      int firstWidth,
      int points,
      Runs runs,
      Monitor monitor)
      throws RegistrationException {
    Toolbox.Intensity intensity = runs.tools().intensity();
    return runs.run(
            intensity.method(),
            pair,
            monitor,
            intensity.measure().at(measure),
            intensity.coarsest().at(firstWidth),
            intensity.samples().at(points))
        .affine();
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
