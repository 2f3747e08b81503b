package org.isophase.api;

import java.util.Optional;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Mask;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** One side of a registration: an image, an optional mask, and a pyramid that all methods share. */
public final class Scan {
  private final ScalarImage image;
  private final @Nullable Mask mask;
  private final Intensities intensities;
  private final Pyramid pyramid;
  private final double extent;

  private Scan(ScalarImage image, @Nullable Mask mask, Workers workers) {
    this.image = image;
    this.mask = mask;
    float[] usable = mask == null ? image.values() : masked(image, mask);
    this.intensities = Intensities.of(usable);
    double share = mask == null ? 1 : Math.max(1.0, mask.count()) / usable.length;
    this.extent = Math.pow(share * image.grid().volume(), 1.0 / image.grid().dimension());
    this.pyramid =
        new Pyramid(new ScalarImage(image.grid(), standardised(usable, intensities, workers)));
  }

  /** Prepares an image. */
  public static Scan of(ScalarImage image, Workers workers) {
    return new Scan(image, null, workers);
  }

  /** Prepares an image of which only the voxels in a mask on the same grid count. */
  public static Scan of(ScalarImage image, Mask mask, Workers workers) {
    if (!mask.grid().coincidesWith(image.grid())) {
      throw new IllegalArgumentException(
          "The mask's grid " + mask.grid() + " is not the image's " + image.grid());
    }
    return new Scan(image, mask, workers);
  }

  /** Where the voxels lie. */
  public Grid grid() {
    return image.grid();
  }

  /** The values as they were given: unmasked, in the file's units, perhaps not finite. */
  public ScalarImage image() {
    return image;
  }

  /** The user's mask, if there is one. */
  public Optional<Mask> mask() {
    return Optional.ofNullable(mask);
  }

  /** The distribution of the values inside the mask, in the file's units. */
  public Intensities intensities() {
    return intensities;
  }

  /**
   * The standardised image, which most methods should work on. Its {@linkplain Intensities#low
   * useful range} runs from 0 to 1, values are cut off at 0 and 2, and voxels that are masked out
   * or not finite are NaN.
   */
  public Pyramid pyramid() {
    return pyramid;
  }

  private static float[] masked(ScalarImage image, Mask mask) {
    float[] values = image.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = mask.contains(i) ? values[i] : Float.NaN;
    }
    return values;
  }

  private static float[] standardised(float[] values, Intensities intensities, Workers workers) {
    double low = intensities.low();
    double scale = intensities.high() > low ? 1 / (intensities.high() - low) : 0;
    float[] result = new float[values.length];
    workers.forRanges(
        values.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float value = (float) ((values[i] - low) * scale);
            result[i] =
                !Float.isFinite(values[i]) ? Float.NaN : value < 0 ? 0 : value > 2 ? 2 : value;
          }
        });
    return result;
  }

  /** The side of a cube as large as the part of the field of view that may be used. */
  public double extent() {
    return extent;
  }
}
