package org.isophase.registration.optimise;

import org.isophase.api.Monitor;
import org.isophase.api.RegistrationResult;
import org.isophase.api.ResolutionLimit;
import org.isophase.image.Transform;
import org.isophase.registration.model.FieldModel;
import org.isophase.registration.model.LinearModel;
import org.isophase.registration.model.TransformModel;
import org.isophase.registration.problem.Problem;

/**
 * The levels on which a problem is solved, from coarse to fine.
 *
 * @param coarsest the first level is at least so many voxels across
 * @param finest the last level is at most so many voxels across
 * @param samples the most points that a linear model compares on the last level
 * @param steps the most steps on each level
 */
public record Schedule(int coarsest, int finest, int samples, int steps) {
  /** From a level that shows only the outline to the scans' own voxels. */
  public static Schedule coarseToFine() {
    return new Schedule(12, 100_000, 200_000, 60);
  }

  /** This schedule from a first level at least so many voxels across. */
  public Schedule from(int voxelsAcross) {
    return new Schedule(voxelsAcross, finest, samples, steps);
  }

  /** This schedule up to a last level at most so many voxels across. */
  public Schedule to(int voxelsAcross) {
    return new Schedule(coarsest, voxelsAcross, samples, steps);
  }

  /** This schedule with another number of sample points. */
  public Schedule withSamples(int count) {
    return new Schedule(coarsest, finest, count, steps);
  }

  /** This schedule with at most so many steps on each level. */
  public Schedule withSteps(int count) {
    return new Schedule(coarsest, finest, samples, count);
  }

  /** This schedule as far as a caller's limit allows. */
  public Schedule within(ResolutionLimit limit) {
    return new Schedule(
        Math.max(coarsest, limit.coarsest()),
        Math.min(finest, limit.finest()),
        Math.min(samples, limit.samples()),
        steps);
  }

  /** The transform of a model that solves a problem, its start included. */
  public Transform fit(Problem problem, TransformModel model, Monitor monitor) {
    return solve(problem, model, monitor).fixedToMoving();
  }

  /** The same with the course of the fit as evidence, as a method returns it. */
  public RegistrationResult solve(Problem problem, TransformModel model, Monitor monitor) {
    return model instanceof LinearModel linear
        ? new LinearFit(problem, this, monitor.workers()).run(linear.family(), monitor)
        : new FieldFit(problem, (FieldModel) model, this).run(monitor);
  }
}
