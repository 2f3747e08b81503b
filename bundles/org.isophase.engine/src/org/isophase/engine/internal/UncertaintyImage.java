package org.isophase.engine.internal;

import org.isophase.api.Uncertainty;
import org.isophase.engine.Target;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** A map of uncertainty as an image like the fixed one. */
final class UncertaintyImage {
  /**
   * The low bits of a float that are dropped: two digits say all, and the file packs far better.
   */
  private static final int NEEDLESS_BITS = 17;

  private UncertaintyImage() {}

  /** The judged grid holds the fixed image's voxels, as the verdict saw them. */
  static Image of(Uncertainty uncertainty, Grid judged, Target fixed, Workers workers) {
    float[] values = uncertainty.on(judged, workers).values();
    float greatest = (float) uncertainty.quantile(1);
    workers.forRanges(
        values.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            // Rounding may leave the outermost voxels just beyond the map.
            int bits = Float.floatToRawIntBits(Float.isNaN(values[i]) ? greatest : values[i]);
            values[i] = Float.intBitsToFloat(bits + (1 << NEEDLESS_BITS - 1) & -1 << NEEDLESS_BITS);
          }
        });
    return Image.of(new ScalarImage(fixed.grid(), values), PixelType.FLOAT32, workers)
        .withPhysical(fixed.physical());
  }
}
