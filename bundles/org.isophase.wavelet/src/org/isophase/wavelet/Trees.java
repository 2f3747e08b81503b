package org.isophase.wavelet;

import java.util.Arrays;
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

  /** Complex numbers from an offset on. The two trees along the first axis are such a row too. */
  private record Row(float[] values, int at) {}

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
   * A tree enters a subband times the product, over the axes on which it is the second tree, of j,
   * or of −j where the subband is conjugated. What fewer than three axes lack counts as zero.
   */
  private static void exchange(
      RealTensor octant, List<ComplexTensor> subbands, boolean forward, Workers workers) {
    Shape narrow = subbands.getFirst().shape();
    int height = narrow.length(1);
    int length = 2 * narrow.length(0);
    int slice = octant.shape().length(1) * length;
    int count = subbands.size();
    float scale = (float) Math.sqrt(1.0 / count);
    // The rows of the first trees, of the second along the last axis, along the middle one, and
    // along both.
    int[] offsets = {0, count == 4 ? slice : length, length, slice + length};
    workers.forRanges(
        narrow.lines(0),
        8 * length,
        (from, to) -> {
          var zeros = new Row(new float[length], 0);
          var unused = new Row(new float[length], 0);
          Row[] trees = new Row[4];
          Row[] bands = new Row[4];
          Arrays.fill(trees, forward ? zeros : unused);
          Arrays.fill(bands, forward ? unused : zeros);
          for (int row = from; row < to; row++) {
            int first = 2 * (row / height * slice + row % height * length);
            for (int k = 0; k < count; k++) {
              trees[k] = new Row(octant.values(), first + offsets[k]);
              bands[k] = new Row(subbands.get(k).values(), row * length);
            }
            for (int conjugated = 0; conjugated < 2; conjugated++) {
              if (forward) {
                joinRows(
                    trees,
                    1 - 2 * conjugated,
                    scale,
                    bands[conjugated],
                    bands[conjugated + 2],
                    length);
              } else {
                splitRows(
                    bands[conjugated],
                    bands[conjugated + 2],
                    1 - 2 * conjugated,
                    scale,
                    trees,
                    length);
              }
            }
          }
        });
  }

  /** Makes the two subbands that share the first axis's sign, and differ in the middle one's. */
  private static void joinRows(
      Row[] trees, float sign, float scale, Row plain, Row conjugated, int length) {
    Row a = trees[0];
    Row b = trees[1];
    Row c = trees[2];
    Row d = trees[3];
    for (int i = 0; i < length; i += 2) {
      float p = a.values[a.at + i] - sign * b.values[b.at + i + 1];
      float u = b.values[b.at + i] + sign * a.values[a.at + i + 1];
      float v = c.values[c.at + i] - sign * d.values[d.at + i + 1];
      float q = d.values[d.at + i] + sign * c.values[c.at + i + 1];
      plain.values[plain.at + i] = scale * (p - q);
      plain.values[plain.at + i + 1] = scale * (u + v);
      conjugated.values[conjugated.at + i] = scale * (p + q);
      conjugated.values[conjugated.at + i + 1] = scale * (u - v);
    }
  }

  /** Adds two subbands to the trees, by the transpose of {@link #joinRows}. */
  private static void splitRows(
      Row plain, Row conjugated, float sign, float scale, Row[] trees, int length) {
    Row a = trees[0];
    Row b = trees[1];
    Row c = trees[2];
    Row d = trees[3];
    for (int i = 0; i < length; i += 2) {
      float p = scale * (conjugated.values[conjugated.at + i] + plain.values[plain.at + i]);
      float q = scale * (conjugated.values[conjugated.at + i] - plain.values[plain.at + i]);
      float u = scale * (plain.values[plain.at + i + 1] + conjugated.values[conjugated.at + i + 1]);
      float v = scale * (plain.values[plain.at + i + 1] - conjugated.values[conjugated.at + i + 1]);
      a.values[a.at + i] += p;
      a.values[a.at + i + 1] += sign * u;
      b.values[b.at + i] += u;
      b.values[b.at + i + 1] -= sign * p;
      c.values[c.at + i] += v;
      c.values[c.at + i + 1] += sign * q;
      d.values[d.at + i] += q;
      d.values[d.at + i + 1] -= sign * v;
    }
  }
}
