package org.isophase.job.stitch.internal;

import org.isophase.image.ScalarImage;

/**
 * Removes the shading by which two views of one patch differ. Left in, its slope would move every
 * blurred spot towards the bright side, which is another side in each tile.
 */
final class Balance {
  /** A steeper ratio from one half of a patch to the other is not shading. */
  private static final double STEEPEST = 0.5;

  private Balance() {}

  /** Tilts the second patch's brightness to the first's, across and down. */
  static void tilt(ScalarImage fixed, ScalarImage moving) {
    int width = fixed.grid().shape().length(0);
    int height = fixed.grid().shape().length(1);
    double[] a = quarters(fixed.values(), width, height);
    double[] b = quarters(moving.values(), width, height);
    float[] across = ramp(width, (a[1] + a[3]) / (a[0] + a[2]) * (b[0] + b[2]) / (b[1] + b[3]));
    float[] down = ramp(height, (a[2] + a[3]) / (a[0] + a[1]) * (b[0] + b[1]) / (b[2] + b[3]));
    float[] values = moving.values();
    for (int row = 0; row < values.length / width; row++) {
      float factor = down[row % height];
      for (int x = 0; x < width; x++) {
        values[row * width + x] *= factor * across[x];
      }
    }
  }

  private static double[] quarters(float[] values, int width, int height) {
    double[] sums = new double[4];
    for (int row = 0; row < values.length / width; row++) {
      for (int half = 0; half < 2; half++) {
        float sum = 0;
        for (int i = row * width + half * (width / 2), end = i + width / 2; i < end; i++) {
          sum += values[i];
        }
        sums[2 * (2 * (row % height) / height) + half] += sum;
      }
    }
    return sums;
  }

  /** Factors that grow by a ratio over half the length; none if the ratio is not credible. */
  private static float[] ramp(int length, double ratio) {
    double step = Math.abs(Math.log(ratio)) < STEEPEST ? Math.pow(ratio, 2.0 / length) : 1;
    float[] factors = new float[length];
    factors[0] = 1;
    for (int i = 1; i < length; i++) {
      factors[i] = (float) (factors[i - 1] * step);
    }
    return factors;
  }
}
