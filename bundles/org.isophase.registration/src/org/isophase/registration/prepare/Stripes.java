package org.isophase.registration.prepare;

import java.util.Arrays;
import org.isophase.image.ScalarImage;

/** Offsets of whole rows or columns: a sensor's amplifiers, mains hum, a flash during a scan. */
public final class Stripes {
  private Stripes() {}

  /** A picture less the mean of each row and then of each column. Gaps stay. */
  public static ScalarImage removedFrom(ScalarImage picture) {
    return removedFrom(removedFrom(picture, 0), 1);
  }

  /** A picture less the mean of each line that runs along an axis. */
  static ScalarImage removedFrom(ScalarImage picture, int axis) {
    float[] values = picture.values().clone();
    int width = picture.grid().shape().length(0);
    int height = values.length / width;
    double[] sums = new double[axis == 0 ? height : width];
    int[] counts = new int[sums.length];
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        if (Float.isFinite(values[i])) {
          sums[axis == 0 ? y : x] += values[i];
          counts[axis == 0 ? y : x]++;
        }
      }
    }
    Arrays.setAll(sums, line -> sums[line] / counts[line]);
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        values[i] -= (float) sums[axis == 0 ? y : x];
      }
    }
    return new ScalarImage(picture.grid(), values);
  }
}
