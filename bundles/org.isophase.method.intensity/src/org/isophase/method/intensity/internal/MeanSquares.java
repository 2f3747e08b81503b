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
  public double of(float[] readings, float[] pulls) {
    double squares = 0;
    int count = 0;
    for (int i = 0; i < pulls.length; i++) {
      boolean compared = !Float.isNaN(readings[4 * i]);
      pulls[i] = compared ? readings[4 * i] - expected[i] : 0;
      squares += pulls[i] * pulls[i];
      count += compared ? 1 : 0;
    }
    double variance = squares / Math.max(1, count) + 1e-6;
    for (int i = 0; i < pulls.length; i++) {
      pulls[i] /= (float) variance;
    }
    return Math.log(variance) / 2;
  }
}
