package org.isophase.image;

import java.util.Locale;

/** How values between voxels are found. */
public enum Interpolation {
  /** The nearest voxel's value, bit for bit: the choice for labels. */
  NEAREST,
  /** Straight lines between neighbours. */
  LINEAR,
  /** An interpolating cubic B-spline: sharper than linear, with slight overshoot at edges. */
  CUBIC,
  /**
   * The band-limited function through the samples, mirrored at the borders. It is exact for shifts
   * and scalings along the axes, where a coarser grid gets the central block of k-space. Under
   * other transforms the image is refined twofold in this way and then read through a cubic spline.
   */
  FOURIER;

  /** The name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
