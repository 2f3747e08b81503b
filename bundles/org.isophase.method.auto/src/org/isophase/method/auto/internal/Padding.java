package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Contrast;
import org.isophase.image.Filters;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * A scan that was resampled before is padded with one value, and cut off sharply where its old
 * field of view ended. That false edge would pull at real ones. A stripped brain or a field of
 * spots looks similar, but there the blank is data.
 */
final class Padding implements Preparation {
  /** Less padding than this share of the voxels pulls too little to matter. */
  private static final double LEAST_SHARE = 0.03;

  /** Standardised values below this are background. */
  private static final float DARK = 0.1f;

  /** A padded scan has a background of its own besides, in at least this share of its voxels. */
  private static final double OWN_BACKGROUND = 0.15;

  /** Padding has cut the object if this share of its rim is bright. */
  private static final double CUT_SHARE = 0.15;

  @Override
  public RegistrationRequest prepare(RegistrationRequest pair, Workers workers) {
    return pair.withScans(removed(pair.fixed(), workers), removed(pair.moving(), workers));
  }

  /** The scan with its padding masked out; the scan itself if it has none. */
  static Scan removed(Scan scan, Workers workers) {
    float[] values = scan.image().values();
    float fill = values[0];
    int blank = 0;
    int dark = 0;
    int all = 0;
    for (int i = 0; i < values.length; i += values.length / 5000 | 1, all++) {
      blank += values[i] == fill ? 1 : 0;
      dark += values[i] != fill && scan.pyramid().finest().values()[i] < DARK ? 1 : 0;
    }
    if (scan.mask().isPresent()
        || blank < LEAST_SHARE * all
        || dark < OWN_BACKGROUND * (all - blank)) {
      return scan;
    }
    float[] blanks = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      blanks[i] = values[i] == fill ? 1 : 0;
    }
    float[] nearness = Filters.gaussian(new ScalarImage(scan.grid(), blanks), 1, workers).values();
    float[] contrast = Contrast.equalised(scan.pyramid().finest(), workers).values();
    boolean[] kept = new boolean[values.length];
    int rim = 0;
    int cut = 0;
    for (int i = 0; i < kept.length; i++) {
      kept[i] = nearness[i] < 0.25f;
      if (kept[i] && nearness[i] > 0.04f) {
        rim++;
        cut += Math.abs(contrast[i] - contrast[0]) > 0.3f ? 1 : 0;
      }
    }
    return cut > CUT_SHARE * rim
        ? Scan.of(scan.image(), new Mask(scan.grid(), kept), workers)
        : scan;
  }
}
