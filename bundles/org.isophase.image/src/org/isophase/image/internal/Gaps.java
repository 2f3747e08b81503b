package org.isophase.image.internal;

/** Finds the NaN that marks a voxel with no value. */
public final class Gaps {
  private Gaps() {}

  /** Whether there is one among the values that lie a step apart in a range. */
  public static boolean within(float[] values, int from, int to, int step) {
    float greatest = 0;
    if (step == 1) {
      // A maximum keeps any NaN, and becomes vector code.
      for (int i = from; i < to; i++) {
        greatest = Math.max(greatest, values[i]);
      }
    } else {
      for (int i = from; i < to && !Float.isNaN(greatest); i += step) {
        greatest = values[i];
      }
    }
    return Float.isNaN(greatest);
  }
}
