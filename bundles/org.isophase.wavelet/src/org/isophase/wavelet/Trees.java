package org.isophase.wavelet;

import java.util.List;
import java.util.stream.Stream;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Turns the 2^d interleaved real trees of an octant into 2^(d−1) complex subbands, by an
 * orthonormal map, and back.
 */
final class Trees {
  private Trees() {}

  static List<ComplexTensor> join(RealTensor octant, Workers workers) {
    Shape half = octant.shape().map(length -> length / 2);
    List<ComplexTensor> subbands =
        Stream.generate(() -> ComplexTensor.zeros(half)).limit(1 << half.rank() - 1).toList();
    exchange(octant, subbands, true, workers);
    return subbands;
  }

  static RealTensor split(List<ComplexTensor> subbands, Workers workers) {
    RealTensor octant = RealTensor.zeros(subbands.getFirst().shape().map(length -> 2 * length));
    exchange(octant, subbands, false, workers);
    return octant;
  }

  /**
   * Tree t enters subband s times the product, over the axes on which t is the second tree, of j or
   * of −j where s is conjugated.
   */
  private static void exchange(
      RealTensor octant, List<ComplexTensor> subbands, boolean forward, Workers workers) {
    Shape wide = octant.shape();
    Shape narrow = subbands.getFirst().shape();
    int n = narrow.length(0);
    float scale = (float) Math.sqrt(1.0 / subbands.size());
    workers.forRanges(
        narrow.lines(0),
        32 * n,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int tree = 0; tree < 2 * subbands.size(); tree++) {
              int real =
                  ((2 * (row / narrow.length(1)) + (tree >> 2)) * wide.length(1)
                              + 2 * (row % narrow.length(1))
                              + (tree >> 1 & 1))
                          * 2
                          * n
                      + (tree & 1);
              for (int subband = 0; subband < subbands.size(); subband++) {
                int power = Integer.bitCount(tree) + 2 * Integer.bitCount(tree & subband);
                float factor = (power & 2) == 0 ? scale : -scale;
                int complex = 2 * row * n + (power & 1);
                float[] parts = subbands.get(subband).values();
                add(
                    forward ? octant.values() : parts,
                    forward ? real : complex,
                    factor,
                    forward ? parts : octant.values(),
                    forward ? complex : real,
                    n);
              }
            }
          }
        });
  }

  private static void add(float[] in, int from, float factor, float[] out, int to, int count) {
    for (int i = 0; i < 2 * count; i += 2) {
      out[to + i] += factor * in[from + i];
    }
  }
}
