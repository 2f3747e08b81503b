package org.isophase.report.view;

import java.util.BitSet;

/** Thin outlines: the ridges of a slice's gradient. */
public final class EdgeOverlay {
  /** The amount of edges that shows the main structures. */
  public static final double USUAL = 0.5;

  private EdgeOverlay() {}

  /**
   * The pixels on the steeper ridges. Negative levels are gaps.
   *
   * @param amount from 0 for the steepest alone to 1 for nearly all
   */
  public static BitSet of(int[] levels, int width, double amount) {
    double share = 0.45 - 0.42 * amount;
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
