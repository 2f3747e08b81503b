package org.isophase.image.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Smooths a field's steps where they crush or fold space. */
public final class Unfolding {
  private static final int LOCAL_ROUNDS = 200;

  private Unfolding() {}

  /** See {@link DisplacementField#unfolded}. */
  public static float[][] of(Shape shape, float[][] original, double leastShare, Workers workers) {
    float[][] steps = Arrays.stream(original).map(float[]::clone).toArray(float[][]::new);
    for (int attempt = 0; ; attempt++) {
      float[] least = CornerJacobians.least(shape, steps, workers);
      BitSet bad = below(least, leastShare);
      for (int round = 0; round < LOCAL_ROUNDS && !bad.isEmpty(); round++) {
        workers.checkCancelled();
        bad = relax(shape, steps, bad, leastShare);
      }
      if (bad.isEmpty()) {
        return steps;
      }
      // A tangle that smoothing does not undo yields at last to shorter steps.
      for (float[] part : steps) {
        for (int i = 0; i < part.length; i++) {
          part[i] *= attempt < 10 ? 0.9f : 0;
        }
      }
    }
  }

  /**
   * Draws the bad voxels and their neighbours towards their own neighbours' mean, and returns those
   * that are bad then.
   */
  private static BitSet relax(Shape shape, float[][] steps, BitSet bad, double leastShare) {
    BitSet moved = widened(shape, bad);
    int[] offsets = new int[6];
    for (int i = moved.nextSetBit(0); i >= 0; i = moved.nextSetBit(i + 1)) {
      CornerJacobians.offsets(shape, i, offsets);
      for (float[] part : steps) {
        float sum = 0;
        for (int offset : offsets) {
          sum += part[i + offset];
        }
        part[i] += 0.5f * (sum / 6 - part[i]);
      }
    }
    BitSet still = widened(shape, moved);
    double[] edges = new double[18];
    for (int i = still.nextSetBit(0); i >= 0; i = still.nextSetBit(i + 1)) {
      if (!(CornerJacobians.leastAt(steps, i, CornerJacobians.offsets(shape, i, offsets), edges)
          < leastShare)) {
        still.clear(i);
      }
    }
    return still;
  }

  private static BitSet below(float[] values, double limit) {
    BitSet found = new BitSet();
    for (int i = 0; i < values.length; i++) {
      if (values[i] < limit) {
        found.set(i);
      }
    }
    return found;
  }

  private static BitSet widened(Shape shape, BitSet set) {
    BitSet wider = (BitSet) set.clone();
    int[] offsets = new int[6];
    for (int i = set.nextSetBit(0); i >= 0; i = set.nextSetBit(i + 1)) {
      for (int offset : CornerJacobians.offsets(shape, i, offsets)) {
        wider.set(i + offset);
      }
    }
    return wider;
  }
}
