package org.isophase.image.internal;

/** Finds the NaN that marks a voxel with no value. */
public final class Gaps {
  private Gaps() {}

  /** Whether there is one among the values that lie a step apart in a range. */
  public static boolean within(float[] values, int from, int to, int step) {
    if (step == 1) {
      return greatestMagnitude(values, from, to) > Float.floatToRawIntBits(Float.POSITIVE_INFINITY);
    }
    for (int i = from; i < to; i += step) {
      if (Float.isNaN(values[i])) {
        return true;
      }
    }
    return false;
  }

  /** As bits, in which NaN comes after infinity. */
  private static int greatestMagnitude(float[] values, int from, int to) {
    int greatest = 0;
    for (int i = from; i < to; i++) {
      greatest = Math.max(greatest, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    return greatest;
  }
}
