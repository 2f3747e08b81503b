package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Summaries that a few wild values do not move. */
final class Statistics {
  /** The standard deviation of a normal distribution over the median of its sizes. */
  static final double DEVIATIONS_PER_MEDIAN = 1.4826;

  private Statistics() {}

  /** The median; 0 of no values. */
  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int n = sorted.length;
    return n == 0 ? 0 : (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
  }

  static <T> double median(List<T> items, ToDoubleFunction<T> value) {
    return median(items.stream().mapToDouble(value).toArray());
  }

  /** Cauchy's weight of a residual, which halves at the scale. */
  static double weight(double residual, double scale) {
    return 1 / (1 + residual * residual / (scale * scale));
  }
}
