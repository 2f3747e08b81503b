package org.isophase.io;

import java.util.Arrays;

/** Makes the prefix codes of RFC 1951, 3.2.2. */
final class HuffmanCode {
  /** In bits, so that the codes of a word fit into a long. */
  private static final int LONGEST = 13;

  private HuffmanCode() {}

  /**
   * For each symbol its canonical code, bit-reversed, in the form of {@link #plain}. Every symbol
   * gets one, since the counts are a sample.
   */
  static long[] of(int[] counts) {
    int total = 0;
    for (int count : counts) {
      total += count;
    }
    int[] lengths = lengths(counts, 1 + (total >> LONGEST - 1));
    int[] next = new int[LONGEST + 2];
    for (int length : lengths) {
      next[length + 1]++;
    }
    for (int length = 1; length <= LONGEST; length++) {
      next[length] = next[length - 1] + next[length] << 1;
    }
    long[] codes = new long[lengths.length];
    for (int symbol = 0; symbol < codes.length; symbol++) {
      int length = lengths[symbol];
      codes[symbol] = plain(Integer.reverse(next[length]++) >>> 32 - length, length);
    }
    return codes;
  }

  /**
   * The lowest bits of a value as a code: they lie at the top of a long, and their number at its
   * bottom, which is all that a shift reads.
   */
  static long plain(int value, int length) {
    return (long) value << 1 << Long.SIZE - 1 - length | length;
  }

  /** One code followed by another, as one. They must not exceed 32 bits together. */
  static long joined(long first, long second) {
    return (first >>> second | second) & -1L << Integer.SIZE | (int) first + (int) second;
  }

  /** A higher floor flattens a tree that is too deep. */
  private static int[] lengths(int[] counts, int floor) {
    int n = counts.length;
    long[] leaves = new long[n];
    for (int symbol = 0; symbol < n; symbol++) {
      leaves[symbol] = (long) Math.max(floor, counts[symbol]) << 16 | symbol;
    }
    Arrays.sort(leaves);
    long[] weights = new long[2 * n - 1];
    int[] parents = new int[weights.length];
    for (int leaf = 0; leaf < n; leaf++) {
      weights[leaf] = leaves[leaf] >> 16;
    }
    for (int node = n, leaf = 0, inner = n; node < weights.length; node++) {
      for (int side = 0; side < 2; side++) {
        int child =
            leaf < n && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
        weights[node] += weights[child];
        parents[child] = node;
      }
    }
    int[] depths = new int[weights.length];
    int[] lengths = new int[n];
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      if (depths[node] > LONGEST) {
        return lengths(counts, 2 * floor);
      }
      if (node < n) {
        lengths[(int) leaves[node] & 0xffff] = depths[node];
      }
    }
    return lengths;
  }
}
