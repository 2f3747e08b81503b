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
      float[] least = Jacobians.least(shape, steps, workers);
      BitSet bad = new BitSet();
      for (int i = 0; i < least.length; i++) {
        bad.set(i, least[i] < leastShare);
      }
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
    moved.stream()
        .forEach(
            i -> {
              for (float[] part : steps) {
                float sum = 0;
                for (int side = 0; side < 6; side++) {
                  sum += part[Jacobians.neighbour(shape, i, side)];
                }
                part[i] += 0.5f * (sum / 6 - part[i]);
              }
            });
    BitSet still = new BitSet();
    widened(shape, moved).stream()
        .filter(i -> Jacobians.leastAt(shape, steps, i) < leastShare)
        .forEach(still::set);
    return still;
  }

  private static BitSet widened(Shape shape, BitSet set) {
    BitSet wider = (BitSet) set.clone();
    set.stream()
        .forEach(
            i -> {
              for (int side = 0; side < 6; side++) {
                wider.set(Jacobians.neighbour(shape, i, side));
              }
            });
    return wider;
  }
}
