package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.tensor.Workers;

/** Improves a linear transform from coarse to fine. */
final class LinearRefinement {
  private static final int LEAST_POINTS = 3000;
  private static final double COARSE_TOLERANCE = 0.02;
  private static final double FINE_TOLERANCE = 0.001;

  /** A level that tells less than this share of what the coarser one told shows mostly noise. */
  private static final double NOISY = 0.3;

  private final RegistrationRequest request;
  private final Settings settings;
  private final Workers workers;
  private AffineTransform estimate;
  private Plot plot = Plot.of("Cost at each step", "step", "cost");
  private int steps;
  private double cost;

  private LinearRefinement(RegistrationRequest request, Workers workers) {
    this.request = request;
    this.settings = request.settings();
    this.workers = workers;
    this.estimate = request.initial();
  }

  static RegistrationResult run(RegistrationRequest request, Evidence sofar, Monitor monitor) {
    var refinement = new LinearRefinement(request, monitor.workers());
    double spacing = refinement.descendLevels(monitor);
    return RegistrationResult.of(
        refinement.estimate,
        sofar
            .withFigure("steps", refinement.steps, "")
            .withFigure("last spacing", spacing, "")
            .withFigure("last cost", refinement.cost, "")
            .withPlot(refinement.plot));
  }

  /** Returns the spacing of the last level. */
  private double descendLevels(Monitor monitor) {
    List<Double> spacings = spacings();
    for (int i = 0; i < spacings.size(); i++) {
      monitor.progress((double) i / spacings.size(), "refining the match");
      int coarser = spacings.size() - 1 - i;
      Level level = level(spacings.get(i), coarser);
      // Far from the answer, a free scale would rather shrink the scan than move it.
      if (i == 0 && coarser > 1 && request.model().compareTo(Model.RIGID) > 0) {
        descend(level, objective(level, Model.RIGID), COARSE_TOLERANCE);
      }
      Objective objective = objective(level, request.model());
      if (i > 0
          && settings.get(IntensityMethod.MEASURE) != Measure.MEAN_SQUARES
          && objective.at(estimate, workers).cost() > NOISY * cost) {
        Level last = level(spacings.get(i - 1), 0);
        descend(last, objective(last, request.model()), FINE_TOLERANCE);
        return last.spacing();
      }
      descend(
          level,
          objective,
          level.spacing() > request.finestSpacing() ? COARSE_TOLERANCE : FINE_TOLERANCE);
    }
    return spacings.getLast();
  }

  private Level level(double spacing, int levelsToCome) {
    int most = settings.get(IntensityMethod.SAMPLES);
    return Level.near(
        estimate,
        request,
        spacing,
        Math.max(Math.min(LEAST_POINTS, most), most >> 3 * Math.min(levelsToCome, 8)),
        workers);
  }

  private Objective objective(Level level, Model model) {
    return level.objectives(settings.get(IntensityMethod.MEASURE), model).get();
  }

  private void descend(Level level, Objective objective, double tolerance) {
    List<Objective.Value> path =
        QuasiNewton.descend(
            objective,
            estimate,
            level.spacing(),
            tolerance,
            settings.get(IntensityMethod.STEPS),
            workers);
    double[] numbers = new double[path.size()];
    double[] costs = new double[path.size()];
    for (int i = 0; i < costs.length; i++) {
      numbers[i] = steps + i;
      costs[i] = path.get(i).cost();
    }
    plot =
        plot.withLine(String.format(Locale.ROOT, "spacing %.3g", level.spacing()), numbers, costs);
    steps += path.size() - 1;
    estimate = path.getLast().fixedToMoving();
    cost = path.getLast().cost();
  }

  /**
   * The finest spacing, doubled again and again, as far as the settings allow; the coarsest first.
   */
  private List<Double> spacings() {
    double finest = request.spacingFor(settings.get(IntensityMethod.FINEST));
    double coarsest = request.spacingFor(settings.get(IntensityMethod.COARSEST));
    List<Double> spacings = new ArrayList<>();
    for (double spacing = request.finestSpacing();
        spacings.isEmpty() || spacing <= coarsest;
        spacing *= 2) {
      if (spacing >= finest) {
        spacings.addFirst(spacing);
      }
    }
    return spacings;
  }
}
