package org.isophase.job.label.internal;

import java.util.SplittableRandom;
import org.isophase.engine.LabelCodes;

/**
 * How alike the scan and a warped atlas are where the atlas covers the scan.
 *
 * @param value the mean squared correlation of patches, weighted by their structure
 * @param sameContrast whether what is bright in one is bright in the other
 */
record PatchSimilarity(double value, boolean sameContrast) {
  /** Enough patches for two digits. */
  private static final int PATCHES = 20_000;

  /** In one contrast, less than this share of the similarity comes from negative correlations. */
  private static final double INVERTED = 0.15;

  static PatchSimilarity of(PaddedGrid padded, float[] scan, WarpedAtlas atlas) {
    var patch = new ScanPatch(padded, scan);
    var random = new SplittableRandom(1);
    double weights = Double.MIN_NORMAL;
    double all = 0;
    double negative = 0;
    for (int i = 0; i < Math.min(PATCHES, padded.voxels()); i++) {
      int centre =
          padded.offset(
              random.nextInt(padded.length(0)),
              random.nextInt(padded.length(1)),
              random.nextInt(padded.length(2)));
      if (atlas.codes()[centre] != LabelCodes.NONE) {
        patch.moveTo(centre);
        double correlation = patch.correlation(atlas.values(), centre);
        double share = patch.deviation() * correlation * correlation;
        weights += patch.deviation();
        all += share;
        negative += correlation < 0 ? share : 0;
      }
    }
    return new PatchSimilarity(all / weights, negative <= INVERTED * all);
  }
}
