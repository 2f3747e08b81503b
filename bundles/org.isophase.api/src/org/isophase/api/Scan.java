package org.isophase.api;

import java.util.Objects;
import java.util.Optional;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Mask;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** One side of a registration: an image, an optional mask, and a pyramid that all methods share. */
public final class Scan {
  private final @Nullable Image stored;
  private final @Nullable Mask mask;
  private final Intensities intensities;
  private final Pyramid pyramid;
  private final double extent;
  private volatile @Nullable ScalarImage image;

  /** If the values can be made again from a stored image, they are used up rather than kept. */
  private Scan(ScalarImage image, @Nullable Image stored, @Nullable Mask mask, Workers workers) {
    this.image = stored == null ? image : null;
    this.stored = stored;
    this.mask = mask;
    float[] usable = mask == null ? image.values() : image.within(mask).values();
    this.intensities = Intensities.of(usable);
    double share = mask == null ? 1 : Math.max(1.0, mask.count()) / usable.length;
    this.extent = Math.pow(share * image.grid().volume(), 1.0 / image.grid().dimension());
    float[] standardised = mask == null && stored == null ? new float[usable.length] : usable;
    double low = intensities.low();
    double scale = intensities.high() > low ? 1 / (intensities.high() - low) : 0;
    // Short runs reach the optimising compiler early.
    workers.forRanges(
        usable.length, 32, (from, to) -> standardise(usable, low, scale, standardised, from, to));
    this.pyramid = new Pyramid(new ScalarImage(image.grid(), standardised));
  }

  /** Prepares an image. */
  public static Scan of(ScalarImage image, Workers workers) {
    return new Scan(image, null, null, workers);
  }

  /**
   * Prepares the first frame of an image's first channel, on a grid with as many voxels. This takes
   * half the memory, until someone asks for {@link #image()}.
   */
  public static Scan ofFirstPlane(Image image, Grid grid, Workers workers) {
    return new Scan(image.values(0, 0, workers).on(grid), image, null, workers);
  }

  /** Prepares an image of which only the voxels in a mask on the same grid count. */
  public static Scan of(ScalarImage image, Mask mask, Workers workers) {
    if (!mask.grid().coincidesWith(image.grid())) {
      throw new IllegalArgumentException(
          "The mask's grid " + mask.grid() + " is not the image's " + image.grid());
    }
    return new Scan(image, null, mask, workers);
  }

  /** Where the voxels lie. */
  public Grid grid() {
    return pyramid.finest().grid();
  }

  /** The values as they were given: unmasked, in the file's units, perhaps not finite. */
  public ScalarImage image() {
    ScalarImage known = image;
    if (known == null) {
      known = Objects.requireNonNull(stored).values(0, 0, Workers.SERIAL).on(grid());
      image = known;
    }
    return known;
  }

  /** The value of {@link #image()} at a flat offset, without making the whole. */
  public float value(int offset) {
    return stored instanceof Image file
        ? (float) (file.slope() * file.plane(0, 0).get(offset) + file.intercept())
        : image().values()[offset];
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

  private static void standardise(
      float[] values, double low, double scale, float[] result, int from, int to) {
    int most = Float.floatToRawIntBits(2);
    for (int i = from; i < to; i++) {
      // Bits are cut off far more quickly than floats. A value less itself is NaN unless it is
      // finite.
      int bits = Float.floatToRawIntBits((float) ((values[i] - low) * scale));
      result[i] = Float.intBitsToFloat(Math.min(Math.max(bits, 0), most)) + (values[i] - values[i]);
    }
  }

  /** The side of a cube as large as the part of the field of view that may be used. */
  public double extent() {
    return extent;
  }
}
