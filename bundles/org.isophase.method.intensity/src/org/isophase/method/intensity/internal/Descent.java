package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** Fits one model to one pair of images, level by level, by Gauss-Newton steps. */
final class Descent {

  private final Levels levels;
  private final FieldModel model;
  private final List<double[]> matches = new ArrayList<>();

  private @Nullable DisplacementField field;

  Descent(Levels levels, FieldModel model) {
    this.levels = levels;
    this.model = model;
  }

  /** Another model for the same images, whose history goes on from this one's. */
  Descent continuedBy(FieldModel other) {
    var next = new Descent(levels, other);
    next.matches.addAll(matches);
    return next;
  }

  /**
   * Takes at most so many steps on the level of a spacing, and returns the forces of the last.
   *
   * @param settled the level ends early once a step changes the misfit by less than this share
   */
  Forces fit(double spacing, int steps, double settled, Monitor monitor) {
    Workers workers = monitor.workers();
    Levels.Pair pair = levels.at(spacing, workers);

    // The filters' arrays are garbage now, and a listener may collect them before the next are
    // made.
    monitor.progress(0, "deforming");
    Cells cells = Cells.of(pair.cubic(), model.cellSide()).thinnedFor(pair.fixed().grid());
    var forces = new CellForces(cells, model.leastMisfit(), workers);
    field = null;
    model.enter(cells, workers);
    double[] match = new double[steps];
    int step = 0;
    while (step < steps
        && (step < 3
            || Math.abs(match[step - 1] - match[step - 2]) >= settled * (1 - match[step - 1]))) {
      monitor.progress((double) step / steps, "deforming");
      match[step++] = forces.compare(pair, model.deformation());
      model.step(forces.forces(), workers);
    }
    matches.add(Arrays.copyOf(match, step));

    return forces.forces();
  }

  Levels levels() {
    return levels;
  }

  FieldModel model() {
    return model;
  }

  /** The mapping so far, which is kept until the next fit. */
  DisplacementField field(Workers workers) {
    DisplacementField known = field;
    if (known == null) {
      known = model.deformation().fixedToMoving(workers);
      field = known;
    }
    return known;
  }

  /** 1 − ρ² at the last step. */
  double misfit() {
    double[] last = matches.getLast();
    return 1 - last[last.length - 1];
  }

  /** The steps that were taken, and the match at each. */
  Evidence evidence() {
    Plot plot = Plot.of("Match at each step", "step", "mean squared local correlation");
    int steps = 0;
    for (double[] level : matches) {
      plot =
          plot.withLine(
              "pass " + (plot.series().size() + 1),
              IntStream.range(steps, steps + level.length).asDoubleStream().toArray(),
              level);
      steps += level.length;
    }
    return Evidence.NONE
        .withFigure("steps", steps, "")
        .withFigure("mean squared local correlation", 1 - misfit(), "")
        .withPlot(plot);
  }
}
