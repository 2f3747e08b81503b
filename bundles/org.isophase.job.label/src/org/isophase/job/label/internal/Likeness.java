package org.isophase.job.label.internal;

import java.util.SplittableRandom;

/**
 * How alike the scan and a warped atlas are where the atlas covers the scan.
 *
 * @param value the mean squared correlation of patches, weighted by their structure
 * @param sameContrast whether what is bright in one is bright in the other
 */
record Likeness(double value, boolean sameContrast) {
  /** Enough patches for two digits. */
  private static final int PATCHES = 20_000;

  /** In one contrast, less than this share of the likeness comes from negative correlations. */
  private static final double INVERTED = 0.15;

  static Likeness of(Canvas canvas, float[] scan, Warped atlas) {
    var patch = new Patch(canvas, scan);
    var random = new SplittableRandom(1);
    double weights = Double.MIN_NORMAL;
    double all = 0;
    double negative = 0;
    for (int i = 0; i < Math.min(PATCHES, canvas.voxels()); i++) {
      int centre =
          canvas.offset(
              random.nextInt(canvas.length(0)),
              random.nextInt(canvas.length(1)),
              random.nextInt(canvas.length(2)));
      if (atlas.codes()[centre] != Palette.NONE) {
        patch.moveTo(centre);
        double correlation = patch.correlation(atlas.values(), centre);
        double share = patch.deviation() * correlation * correlation;
        weights += patch.deviation();
        all += share;
        negative += correlation < 0 ? share : 0;
      }
    }
    return new Likeness(all / weights, negative <= INVERTED * all);
  }
}
