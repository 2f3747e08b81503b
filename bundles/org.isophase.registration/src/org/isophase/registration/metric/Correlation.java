package org.isophase.registration.metric;

import java.util.Arrays;

/**
 * ½·log(1 − r²), for the whole image or averaged over small cells. The local form ignores shading,
 * and cells that differ between the scans count little.
 */
record Correlation(float[] fixed, int[] cellOf, int cells) implements Cost {

  private static final int LEAST_POINTS = 6;

  /** Keeps a near-perfect cell from outweighing all others. */
  private static final double LEAST_MISFIT = 3e-4;

  /** Keeps flat cells, whose values differ by rounding alone, silent. */
  private static final double LEAST_VARIANCE = 1e-6;

  static Correlation global(MetricSamples samples) {
    return new Correlation(samples.fixed(), new int[samples.fixed().length], 1);
  }

  static Correlation local(MetricSamples samples) {
    int[] cellOf = samples.neighbourhoods().get();
    return new Correlation(samples.fixed(), cellOf, 1 + Arrays.stream(cellOf).max().orElse(0));
  }

  /** For each cell six sums; later the three coefficients of its derivatives. */
  @Override
  public int size() {
    return 6 * cells;
  }

  @Override
  public double value(double[] sums) {
    double cost = 0;
    double count = Double.MIN_NORMAL;
    for (int at = 0; at < sums.length; at += 6) {
      count += sums[at];
      cost += solve(sums, at);
    }
    return cost / count;
  }

  @Override
  public void gather(float[] moving, int from, int to, double[] sums) {
    for (int i = from; i < to; i++) {
      double f = fixed[i];
      double m = moving[i];
      if (!Double.isNaN(m)) {
        int at = 6 * cellOf[i];
        sums[at]++;
        sums[at + 1] += f;
        sums[at + 2] += m;
        sums[at + 3] += f * f;
        sums[at + 4] += m * m;
        sums[at + 5] += f * m;
      }
    }
  }

  private static double solve(double[] sums, int at) {
    double n = sums[at];
    if (n < LEAST_POINTS) {
      Arrays.fill(sums, at, at + 3, 0);
      return 0;
    }
    double meanF = sums[at + 1] / n;
    double meanM = sums[at + 2] / n;
    double varianceF = sums[at + 3] / n - meanF * meanF + LEAST_VARIANCE;
    double varianceM = sums[at + 4] / n - meanM * meanM + LEAST_VARIANCE;
    double covariance = sums[at + 5] / n - meanF * meanM;
    double misfit = 1 + LEAST_MISFIT - covariance * covariance / (varianceF * varianceM);
    double byF = -covariance / (varianceF * varianceM * misfit);
    double byM = -byF * covariance / varianceM;
    sums[at] = byF;
    sums[at + 1] = byM;
    sums[at + 2] = -byF * meanF - byM * meanM;
    return n * Math.log(misfit / (1 + LEAST_MISFIT)) / 2;
  }

  @Override
  public void differentiate(double[] sums, float[] moving, int from, int to, float[] derivatives) {
    for (int i = from; i < to; i++) {
      float m = moving[i];
      int at = 6 * cellOf[i];
      derivatives[i] =
          Float.isNaN(m) ? 0 : (float) (sums[at] * fixed[i] + sums[at + 1] * m + sums[at + 2]);
    }
  }
}
