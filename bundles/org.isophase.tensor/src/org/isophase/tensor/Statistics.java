package org.isophase.tensor;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Medians, quantiles and robust weights. NaN values are left out, and the quantile of no values is
 * NaN. Quantiles interpolate linearly between ranks, as NumPy's do by default.
 */
public final class Statistics {
  /** The standard deviation of a normal distribution over its median absolute deviation. */
  public static final double DEVIATIONS_PER_MAD = 1.4826;

  private Statistics() {}

  /** The median. The array is not changed. */
  public static double median(double... values) {
    return quantile(values, 0.5);
  }

  /** The median of a stream. */
  public static double median(DoubleStream values) {
    return median(values.toArray());
  }

  /** The median of one number for each item. */
  public static <T> double median(Collection<T> items, ToDoubleFunction<T> value) {
    return median(items.stream().mapToDouble(value));
  }

  /** The value that a share of the values, from 0 to 1, stay under. The array is not changed. */
  public static double quantile(double[] values, double share) {
    return quantiles(values, share)[0];
  }

  /** Several quantiles for the price of one sort. The array is not changed. */
  public static double[] quantiles(double[] values, double... shares) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    while (count > 0 && Double.isNaN(sorted[count - 1])) {
      count--;
    }
    double[] found = new double[shares.length];
    for (int i = 0; i < found.length; i++) {
      double rank = rank(shares[i], count);
      found[i] =
          count == 0
              ? Double.NaN
              : between(sorted[(int) rank], sorted[(int) Math.ceil(rank)], rank % 1);
    }
    return found;
  }

  /** A quantile of the first {@code count} values, which it sorts: for loops over voxels. */
  public static float quantileInPlace(float[] values, int count, double share) {
    Arrays.sort(values, 0, count);
    return quantileOfSorted(values, count, share);
  }

  /** A quantile of the first {@code count} values, which are in the JDK's ascending order. */
  public static float quantileOfSorted(float[] sorted, int count, double share) {
    int numbers = count;
    while (numbers > 0 && Float.isNaN(sorted[numbers - 1])) {
      numbers--;
    }
    double rank = rank(share, numbers);
    return numbers == 0
        ? Float.NaN
        : (float) between(sorted[(int) rank], sorted[(int) Math.ceil(rank)], rank % 1);
  }

  /** The standard deviation as the median absolute deviation estimates it. */
  public static double robustDeviation(double[] values) {
    double centre = median(values);
    return DEVIATIONS_PER_MAD * median(Arrays.stream(values).map(v -> Math.abs(v - centre)));
  }

  /** Cauchy's weight of a residual, which is a half at the scale. */
  public static double cauchyWeight(double residual, double scale) {
    return 1 / (1 + residual * residual / (scale * scale));
  }

  private static double rank(double share, int count) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("A share lies between 0 and 1, got " + share);
    }
    return share * Math.max(0, count - 1);
  }

  private static double between(double low, double high, double part) {
    return low == high ? low : (1 - part) * low + part * high;
  }

  /**
   * How far the top of a parabola through three evenly spaced heights lies from the middle one, in
   * steps; 0 if it has no top.
   */
  public static double parabolaTop(double before, double middle, double after) {
    double curvature = 2 * middle - before - after;
    return curvature > 0 ? (after - before) / (2 * curvature) : 0;
  }
}
