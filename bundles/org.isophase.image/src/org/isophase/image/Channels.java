package org.isophase.image;

/** What the numbers at one voxel mean. */
public enum Channels {
  /** One intensity. */
  GREY,
  /** Intensity and opacity. */
  GREY_ALPHA,
  /** Red, green and blue. */
  RGB,
  /** Red, green, blue and opacity. */
  RGBA,
  /** A real and an imaginary part. */
  COMPLEX,
  /** Any number of measurements, such as the dyes of a micrograph. */
  MULTIPLE,
  /** The components of an offset in LPS millimetres. */
  DISPLACEMENT;

  /** Whether a voxel of this kind can have that many numbers. */
  boolean allows(int count) {
    return switch (this) {
      case GREY -> count == 1;
      case GREY_ALPHA, COMPLEX -> count == 2;
      case RGB -> count == 3;
      case RGBA -> count == 4;
      case MULTIPLE, DISPLACEMENT -> count >= 2;
    };
  }

  /** Whether the first three are red, green and blue. */
  public boolean isColour() {
    return this == RGB || this == RGBA;
  }
}
