package org.isophase.method.intensity.internal;

import org.isophase.image.Intensities;

/** The mean squared difference, in the files' own units. */
final class MeanSquares implements Cost {
  private final float[] expected;

  /** Standardising has scaled each scan by itself, which is undone here. */
  MeanSquares(Probes probes, Intensities fixed, Intensities moving) {
    expected = probes.values().clone();
    double range = Math.max(moving.high() - (double) moving.low(), Float.MIN_NORMAL);
    for (int i = 0; i < expected.length; i++) {
      expected[i] =
          (float)
              ((fixed.low() + expected[i] * ((double) fixed.high() - fixed.low()) - moving.low())
                  / range);
    }
  }

  @Override
  public int size() {
    return 2;
  }

  @Override
  public void gather(float[] readings, int from, int to, double[] sums) {
    for (int i = from; i < to; i++) {
      if (!Float.isNaN(readings[4 * i])) {
        float difference = readings[4 * i] - expected[i];
        sums[0] += difference * difference;
        sums[1]++;
      }
    }
  }

  @Override
  public double solve(double[] sums) {
    sums[0] = sums[0] / Math.max(1, sums[1]) + 1e-6;
    return Math.log(sums[0]) / 2;
  }

  @Override
  public void pull(double[] solved, float[] readings, int from, int to, float[] pulls) {
    float variance = (float) solved[0];
    for (int i = from; i < to; i++) {
      pulls[i] = Float.isNaN(readings[4 * i]) ? 0 : (readings[4 * i] - expected[i]) / variance;
    }
  }
}
