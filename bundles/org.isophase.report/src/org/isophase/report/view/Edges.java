package org.isophase.report.view;

import java.util.BitSet;

/** Thin outlines: the ridges of a slice's gradient. */
final class Edges {
  private Edges() {}

  /** The pixels on ridges above a share of the steepest slope. Negative levels are gaps. */
  static BitSet of(int[] levels, int width, double share) {
    int[] across = new int[levels.length];
    int[] down = new int[levels.length];
    int[] strength = new int[levels.length];
    int steepest = 1;
    for (int i = width + 1; i < levels.length - width - 1; i++) {
      int topLeft = levels[i - width - 1];
      int topRight = levels[i - width + 1];
      int bottomLeft = levels[i + width - 1];
      int bottomRight = levels[i + width + 1];
      if ((topLeft | topRight | bottomLeft | bottomRight) >= 0 && (i + 1) % width > 1) {
        across[i] =
            topRight + bottomRight - topLeft - bottomLeft + 2 * (levels[i + 1] - levels[i - 1]);
        down[i] =
            bottomLeft
                + bottomRight
                - topLeft
                - topRight
                + 2 * (levels[i + width] - levels[i - width]);
        strength[i] = across[i] * across[i] + down[i] * down[i];
        steepest = Math.max(steepest, strength[i]);
      }
    }
    BitSet edges = new BitSet(levels.length);
    for (int i = 0; i < levels.length; i++) {
      if (strength[i] > share * share * steepest) {
        int step = Math.abs(across[i]) >= Math.abs(down[i]) ? 1 : width;
        edges.set(i, strength[i] > strength[i - step] && strength[i] >= strength[i + step]);
      }
    }
    return edges;
  }
}
