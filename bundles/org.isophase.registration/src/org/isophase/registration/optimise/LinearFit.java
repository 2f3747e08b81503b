package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Workers;

/** Improves a linear transform from coarse to fine. */
final class LinearFit {
  private static final int LEAST_POINTS = 3000;
  private static final double COARSE_TOLERANCE = 0.02;
  private static final double FINE_TOLERANCE = 0.001;

  /** A level that tells less than this share of what the coarser one told shows mostly noise. */
  private static final double NOISY = 0.3;

  /** Features that have a direction are made for one pose, and anew after a turn of this size. */
  private static final double STALE = 0.02;

  private static final int MOST_RENEWALS = 4;

  private final Problem problem;
  private final Schedule schedule;
  private final Workers workers;
  private final Convergence history = new Convergence();
  private AffineTransform estimate;
  private double cost;

  LinearFit(Problem problem, Schedule schedule, Workers workers) {
    this.problem = problem;
    this.schedule = schedule;
    this.workers = workers;
    estimate = problem.pair().initial();
  }

  RegistrationResult run(Model model, Monitor monitor) {
    List<Double> spacings = spacings();
    for (int i = 0; i < spacings.size(); i++) {
      monitor.progress((double) i / spacings.size(), "refining the match");
      int coarser = spacings.size() - 1 - i;
      double spacing = spacings.get(i);
      AffineTransform start = estimate;
      LinearLevel level = level(spacing, coarser);
      // Far from the answer, a free scale would rather shrink the scan than move it.
      if (i == 0 && coarser > 1 && model.compareTo(Model.RIGID) > 0) {
        descend(level.objective(Model.RIGID), spacing, COARSE_TOLERANCE);
      }
      LinearObjective objective = level.objective(model);
      if (i > 0 && cost < 0 && objective.at(estimate, workers).cost() > NOISY * cost) {
        double last = spacings.get(i - 1);
        descend(level(last, 0).objective(model), last, FINE_TOLERANCE);
        break;
      }
      boolean finest = spacing <= problem.pair().finestSpacing();
      double tolerance = finest ? FINE_TOLERANCE : COARSE_TOLERANCE;
      descend(objective, spacing, tolerance);
      for (int again = 0; again < MOST_RENEWALS && turn(start, estimate) > STALE; again++) {
        start = estimate;
        descend(level(spacing, coarser).objective(model), spacing, tolerance);
      }
    }
    return RegistrationResult.of(estimate, history.evidence());
  }

  /** About the angle between two poses. */
  private static double turn(AffineTransform a, AffineTransform b) {
    return Vectors.distance(a.linear(), b.linear()) / Vectors.length(a.linear());
  }

  private LinearLevel level(double spacing, int levelsToCome) {
    int most = schedule.samples();
    int points = Math.max(Math.min(LEAST_POINTS, most), most >> 3 * Math.min(levelsToCome, 8));
    return LinearLevel.near(problem.from(estimate), spacing, points, workers);
  }

  private void descend(LinearObjective objective, double spacing, double tolerance) {
    List<Evaluation> path =
        QuasiNewton.descend(objective, estimate, spacing, tolerance, schedule.steps(), workers);
    history.add(spacing, path.stream().mapToDouble(Evaluation::cost).toArray());
    estimate = path.getLast().fixedToMoving();
    cost = path.getLast().cost();
  }

  /** The finest spacing, doubled as often as the schedule allows; the coarsest first. */
  private List<Double> spacings() {
    RegistrationRequest pair = problem.pair();
    double finest = pair.spacingFor(schedule.finest());
    double coarsest = pair.spacingFor(schedule.coarsest());
    List<Double> spacings = new ArrayList<>();
    for (double spacing = pair.finestSpacing();
        spacings.isEmpty() || spacing <= coarsest;
        spacing *= 2) {
      if (spacing >= finest) {
        spacings.addFirst(spacing);
      }
    }
    return spacings;
  }
}
