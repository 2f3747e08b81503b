package org.isophase.image.internal.resample;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Where interpolation would meet nothing but zeros, as round a stripped brain. */
record ZeroCells(long[] words) {
  /** One bit stands for 2³ voxels in a row. */
  private static final int SHIFT = 3;

  private static final int STRETCH = 1 << SHIFT;
  private static final int GLANCES = 60;
  private static final float[] ZEROS = new float[Long.SIZE * STRETCH];
  private static final ZeroCells NONE = new ZeroCells(new long[0]);

  /** Finds them if that pays for so many readings; otherwise there seem to be none. */
  static ZeroCells of(float[] values, Shape shape, int readings, Workers workers) {
    if (readings < values.length / 5 || !isMostlyBlank(values)) {
      return NONE;
    }
    long[] words = new long[values.length / ZEROS.length];
    workers.forRanges(
        words.length,
        ZEROS.length / 8,
        (from, to) -> {
          for (int word = from; word < to; word++) {
            words[word] = zeroStretches(values, word * ZEROS.length);
          }
        });
    BitSet zero = BitSet.valueOf(words);
    int dy = shape.stride(1);
    int dz = shape.rank() > 2 ? shape.stride(2) : 0;
    BitSet blank = (BitSet) zero.clone();
    // The neighbours of a stretch's voxels in another row lie in two stretches.
    for (int row : new int[] {0, dy, dz, dy + dz}) {
      for (int first = row >> SHIFT; first <= (row >> SHIFT) + 1; first++) {
        blank.and(zero.get(first, Integer.MAX_VALUE));
      }
    }
    return new ZeroCells(blank.toLongArray());
  }

  /** Whether the voxel at a flat offset is zero, and so are its next ones along all axes. */
  boolean at(int offset) {
    int stretch = offset >>> SHIFT;
    return stretch >> 6 < words.length && (words[stretch >> 6] >> stretch & 1) != 0;
  }

  private static boolean isMostlyBlank(float[] values) {
    var random = new SplittableRandom(1);
    int zeros = 0;
    for (int i = 0; i < GLANCES; i++) {
      zeros += values[random.nextInt(values.length)] == 0 ? 1 : 0;
    }
    return 2 * zeros > GLANCES;
  }

  /** A bit for each of 64 stretches from a flat offset on. */
  private static long zeroStretches(float[] values, int first) {
    long zero = 0;
    for (int bit = 0; bit < Long.SIZE; bit++) {
      int at = first + STRETCH * bit;
      if (values[at] == 0) {
        int most = ZEROS.length - STRETCH * bit;
        int run = Arrays.mismatch(values, at, at + most, ZEROS, 0, most);
        if (run < 0) {
          return zero | -1L << bit;
        }
        zero |= (1L << (run >> SHIFT)) - 1 << bit;
        bit += run >> SHIFT;
      }
    }
    return zero;
  }
}
