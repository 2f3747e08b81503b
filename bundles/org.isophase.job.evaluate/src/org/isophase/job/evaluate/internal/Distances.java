package org.isophase.job.evaluate.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.tensor.Statistics;

/** Some errors of position, and their summary. */
record Distances(double[] values) {
  private static final int ROUND_TRIPS = 20_000;

  /** How far seeded voxels of a grid end from their start, after a transform and its inverse. */
  static Distances ofRoundTrips(Transform there, Transform back, Grid grid, Optional<Grid> moving) {
    var random = new SplittableRandom(1);
    return new Distances(
        Stream.generate(() -> grid.point(random.nextInt(grid.shape().size())))
            .limit(ROUND_TRIPS)
            // An inverse says nothing beyond the moving image.
            .filter(point -> moving.isEmpty() || moving.get().contains(there.apply(point)))
            .mapToDouble(point -> Vectors.distance(point, back.apply(there.apply(point))))
            .toArray());
  }

  double mean() {
    return Arrays.stream(values).average().orElse(Double.NaN);
  }

  Json json() {
    double[] quantiles = Statistics.quantiles(values, 0.5, 0.95, 1);
    return new Json()
        .put("points", values.length)
        .put("mean", mean())
        .put("median", quantiles[0])
        .put("percentile95", quantiles[1])
        .put("maximum", quantiles[2]);
  }

  String describe(String unit) {
    return Report.number(mean())
        + " "
        + unit
        + " on average and "
        + Report.number(Statistics.quantile(values, 1))
        + " at most";
  }
}
