package org.isophase.image.internal;

import java.util.Arrays;
import org.isophase.tensor.band.BandMatrix;

/**
 * A Gaussian along one axis, taken at evenly spaced positions. At the ends it averages what is
 * there.
 */
public final class AxisFilter {
  private static final double REACH = 3.2;

  private AxisFilter() {}

  /**
   * Prepares lines of length {@code n} for the positions {@code start + j·step}, {@code j < count}.
   */
  public static BandMatrix of(int n, double sigma, double start, double step, int count) {
    int[] first = new int[count];
    float[][] weights = new float[count][];
    // A reach that is a whole number but for rounding would give neighbours unequal windows.
    double reach = Math.max(1, Math.rint(1024 * REACH * sigma) / 1024);
    for (int j = 0; j < count; j++) {
      double centre = start + j * step;
      first[j] = Math.clamp((long) Math.ceil(centre - reach), 0, n - 1);
      double[] bell =
          new double[Math.clamp((long) Math.floor(centre + reach), first[j], n - 1) - first[j] + 1];
      double sum = 0;
      for (int k = 0; k < bell.length; k++) {
        double distance = (first[j] + k - centre) / sigma;
        bell[k] = Math.exp(-distance * distance / 2);
        sum += bell[k];
      }
      weights[j] = new float[bell.length];
      for (int k = 0; k < bell.length; k++) {
        weights[j][k] = (float) (bell[k] / sum);
      }
    }
    boolean plain = start == 0 && step == 1 && count == n && n > 2 * (int) reach;
    int[] steps = new int[count];
    Arrays.fill(steps, 1);
    return new BandMatrix(
        first, steps, weights, plain ? (int) reach : 0, plain ? n - (int) reach : 0);
  }
}
