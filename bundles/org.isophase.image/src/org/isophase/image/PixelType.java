package org.isophase.image;

import java.nio.ByteBuffer;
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

  /** Takes one number of this type from a buffer, in the buffer's order of bytes. */
  public double get(ByteBuffer in) {
    return switch (this) {
      case UINT8 -> in.get() & 0xff;
      case INT8 -> in.get();
      case UINT16 -> in.getShort() & 0xffff;
      case INT16 -> in.getShort();
      case UINT32 -> Integer.toUnsignedLong(in.getInt());
      case INT32 -> in.getInt();
      case UINT64, INT64 -> in.getLong();
      case FLOAT32 -> in.getFloat();
      case FLOAT64 -> in.getDouble();
    };
  }

  /** Appends a number, which must fit this type, to a buffer. */
  public void put(ByteBuffer out, double value) {
    switch (this) {
      case UINT8, INT8 -> out.put((byte) value);
      case UINT16, INT16 -> out.putShort((short) value);
      case UINT32, INT32 -> out.putInt((int) (long) value);
      case UINT64, INT64 -> out.putLong((long) value);
      case FLOAT32 -> out.putFloat((float) value);
      case FLOAT64 -> out.putDouble(value);
    }
  }
}
