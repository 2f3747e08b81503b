package org.isophase.registration.optimise;

import java.util.Locale;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;

/** The cost at each step of a fit, level by level. */
final class Convergence {
  private Plot plot = Plot.of("Cost at each step", "step", "cost");
  private int steps;
  private double spacing;
  private double cost;

  /** Adds a level's costs, of which the first is that of its start. */
  void add(double levelSpacing, double[] costs) {
    spacing = levelSpacing;
    plot =
        plot.withLine(
            String.format(Locale.ROOT, "spacing %.3g", spacing),
            IntStream.range(steps, steps + costs.length).asDoubleStream().toArray(),
            costs);
    steps += costs.length - 1;
    cost = costs[costs.length - 1];
  }

  Evidence evidence() {
    return Evidence.NONE
        .withFigure("steps", steps, "")
        .withFigure("last spacing", spacing, "")
        .withFigure("last cost", cost, "")
        .withPlot(plot);
  }
}
