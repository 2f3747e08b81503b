package org.isophase.image;

import java.util.Locale;
import org.isophase.image.metadata.Meaning;

/** How values between voxels are found. */
public enum Interpolation {
  /** The nearest voxel's value, bit for bit. */
  NEAREST,
  /**
   * Straight lines between neighbours. Through a field, places are found in single precision: to
   * about a ten-millionth of the image's width.
   */
  LINEAR,
  /** An interpolating cubic B-spline: sharper than linear, with slight overshoot at edges. */
  CUBIC,
  /**
   * The band-limited function through the samples, mirrored at the borders. It is exact for shifts
   * and scalings along the axes, where a coarser grid gets the central block of k-space. Under
   * other transforms the image is refined twofold in this way and then read through a cubic spline.
   */
  FOURIER,
  /**
   * Of the neighbours' values, the one that has most of their linear weights, bit for bit. Labels
   * get truer borders than from the nearest voxel, but a line or speck of one voxel's width may
   * shrink.
   */
  MAJORITY;

  /** Whether it makes values that the source lacks, and so is no choice for labels. */
  public boolean blends() {
    return this != NEAREST && this != MAJORITY;
  }

  /**
   * This choice, or for values that must not be blended one that copies them. Rounding to the
   * nearest voxel would add more error to labels than a good deformation leaves. A linear transform
   * keeps it, since users compare that result with other tools' voxel by voxel.
   */
  Interpolation suiting(Meaning meaning, Transform transform) {
    if (!blends() || !meaning.isLabels() && meaning != Meaning.ORIENTATIONS) {
      return this;
    }
    return meaning.isLabels() && !(transform instanceof AffineTransform) ? MAJORITY : NEAREST;
  }

  /** The name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
