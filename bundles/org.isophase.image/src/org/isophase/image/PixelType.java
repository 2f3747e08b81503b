package org.isophase.image;

import java.util.Locale;

/** How a file stores one number. */
public enum PixelType {
  UINT8(1, false),
  INT8(1, true),
  UINT16(2, false),
  INT16(2, true),
  UINT32(4, false),
  INT32(4, true),
  UINT64(8, false),
  INT64(8, true),
  FLOAT32(4, true),
  FLOAT64(8, true);

  private final int bytes;
  private final boolean signed;

  PixelType(int bytes, boolean signed) {
    this.bytes = bytes;
    this.signed = signed;
  }

  /** The size of one number. */
  public int bytes() {
    return bytes;
  }

  /** Whether the numbers are whole. */
  public boolean isInteger() {
    return this != FLOAT32 && this != FLOAT64;
  }

  /** Whether a {@code float} holds every value exactly. */
  public boolean fitsFloat() {
    return bytes <= 2 || this == FLOAT32;
  }

  /** The least value. */
  public double minimum() {
    if (!isInteger()) {
      return Double.NEGATIVE_INFINITY;
    }
    return signed ? -Math.scalb(1.0, 8 * bytes - 1) : 0;
  }

  /** The greatest value, rounded to a {@code double}. */
  public double maximum() {
    return isInteger() ? minimum() + Math.scalb(1.0, 8 * bytes) - 1 : Double.POSITIVE_INFINITY;
  }

  /** The name in lower case, such as {@code int16}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
