package org.isophase.report.view;

/** The borders of labelled regions on a slice. */
public final class Outlines {
  /** Steps of the golden angle keep the hues of neighbouring values far apart. */
  private static final double HUE_STEP = 0.381966;

  private Outlines() {}

  /** A bright colour 0xRRGGBB for a label that has none of its own. */
  public static int colour(long label) {
    double hue = 6 * (Math.floorMod(label - 1, 1 << 20) * HUE_STEP % 1);
    int colour = 0;
    for (int phase : new int[] {5, 3, 1}) {
      double turn = (phase + hue) % 6;
      colour = colour << 8 | (int) (255 - 200 * Math.clamp(Math.min(turn, 4 - turn), 0, 1));
    }
    return colour;
  }

  /** Each label where it touches another, and 0 elsewhere. The labels run row by row. */
  public static int[] of(int[] labels, int width) {
    int[] borders = new int[labels.length];
    for (int i = 0; i < labels.length; i++) {
      int own = labels[i];
      boolean border =
          i % width > 0 && labels[i - 1] != own
              || i % width < width - 1 && labels[i + 1] != own
              || i >= width && labels[i - width] != own
              || i + width < labels.length && labels[i + width] != own;
      borders[i] = border ? own : 0;
    }
    return borders;
  }
}
