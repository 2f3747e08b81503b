package org.isophase.image;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.tensor.Workers;

/**
 * Numbers in the type that a file stores them in, so that labels and 64-bit data keep every bit.
 */
public final class Samples {
  /** The most bytes in one array of samples. */
  public static final int MAX_BYTES = 2_000_000_000;

  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /**
   * Adding this and taking it away again rounds to even, without the call that only the best
   * compiler removes.
   */
  private static final double ROUNDER = 0x1.8p52;

  /** Adding this rounds a small number to even, and leaves it in the sum's low bits. */
  private static final float SHORT_ROUNDER = 0x1.8p23f;

  private final PixelType type;
  private final byte[] bytes;

  /** Wraps little-endian bytes without copying them. */
  public Samples(PixelType type, byte[] littleEndian) {
    if (littleEndian.length % type.bytes() != 0) {
      throw new IllegalArgumentException(
          littleEndian.length + " bytes are no whole number of " + type);
    }
    this.type = type;
    this.bytes = littleEndian;
  }

  /** Allocates samples that are all zero. */
  public static Samples zeros(PixelType type, int count) {
    if ((long) count * type.bytes() > MAX_BYTES) {
      throw new IllegalArgumentException(
          count + " samples of " + type + " exceed " + MAX_BYTES + " bytes");
    }
    return new Samples(type, new byte[count * type.bytes()]);
  }

  /** Several planes of zeros. */
  public static List<Samples> zeros(PixelType type, int count, long planes) {
    return Stream.generate(() -> zeros(type, count)).limit(planes).toList();
  }

  /** Stores values as {@link #set} does. */
  public static Samples of(PixelType type, float[] values, Workers workers) {
    Samples samples = zeros(type, values.length);
    workers.forRanges(values.length, 8, (from, to) -> samples.store(values, from, from, to - from));
    return samples;
  }

  /** How each number is stored. */
  public PixelType type() {
    return type;
  }

  /** The number of samples. */
  public int count() {
    return bytes.length / type.bytes();
  }

  /** The samples' own little-endian storage, not a copy. */
  public byte[] bytes() {
    return bytes;
  }

  /** One sample. Whole numbers beyond 2⁵³ are rounded. */
  public double get(int i) {
    return switch (type) {
      case UINT8 -> bytes[i] & 0xff;
      case INT8 -> bytes[i];
      case UINT16 -> getShort(i) & 0xffff;
      case INT16 -> getShort(i);
      case UINT32 -> Integer.toUnsignedLong((int) INT.get(bytes, 4 * i));
      case INT32 -> (int) INT.get(bytes, 4 * i);
      case UINT64 -> unsigned((long) LONG.get(bytes, 8 * i));
      case INT64 -> (long) LONG.get(bytes, 8 * i);
      case FLOAT32 -> Float.intBitsToFloat((int) INT.get(bytes, 4 * i));
      case FLOAT64 -> Double.longBitsToDouble((long) LONG.get(bytes, 8 * i));
    };
  }

  /** Stores one sample. Integer types round, saturate at their limits, and take NaN as 0. */
  public void set(int i, double value) {
    double whole = Math.abs(value) < 0x1p51 ? value + ROUNDER - ROUNDER : Math.rint(value);
    switch (type) {
      case UINT8 -> bytes[i] = (byte) Math.clamp((int) whole, 0, 255);
      case INT8 -> bytes[i] = (byte) Math.clamp((int) whole, -128, 127);
      case UINT16 -> setShort(i, Math.clamp((int) whole, 0, 65_535));
      case INT16 -> setShort(i, Math.clamp((int) whole, -32_768, 32_767));
      case UINT32 -> INT.set(bytes, 4 * i, (int) Math.clamp((long) whole, 0L, 0xffff_ffffL));
      case INT32 -> INT.set(bytes, 4 * i, (int) whole);
      case UINT64 ->
          LONG.set(
              bytes,
              8 * i,
              whole >= 0x1p63
                  ? (long) (whole - 0x1p63) | Long.MIN_VALUE
                  : Math.max(0, (long) whole));
      case INT64 -> LONG.set(bytes, 8 * i, (long) whole);
      case FLOAT32 -> INT.set(bytes, 4 * i, Float.floatToRawIntBits((float) value));
      case FLOAT64 -> LONG.set(bytes, 8 * i, Double.doubleToRawLongBits(value));
    }
  }

  /** All samples as {@code slope · sample + intercept}, in single precision. */
  public float[] toFloats(double slope, double intercept, Workers workers) {
    float[] values = new float[count()];
    workers.forRanges(values.length, 8, (from, to) -> load(values, slope, intercept, from, to));
    return values;
  }

  /** The values {@code slope · stored + intercept} in another type. */
  public Samples rescaled(double slope, double intercept, PixelType other) {
    Samples values = zeros(other, count());
    for (int i = 0; i < values.count(); i++) {
      values.set(i, slope * get(i) + intercept);
    }
    return values;
  }

  /**
   * Most scans are whole numbers of up to 16 bits, or float, which earns those types loops of their
   * own.
   */
  private void load(float[] values, double slope, double intercept, int from, int to) {
    if (type.bytes() == 1) {
      int mask = type == PixelType.INT8 ? -1 : 0xff;
      for (int i = from; i < to; i++) {
        values[i] = bytes[i] & mask;
      }
    } else if (type.bytes() == 2) {
      widen(values, from, to);
    } else if (type == PixelType.FLOAT32) {
      floats().get(from, values, from, to - from);
    } else {
      for (int i = from; i < to; i++) {
        values[i] = (float) (slope * get(i) + intercept);
      }
      return;
    }
    if (slope != 1 || intercept != 0) {
      for (int i = from; i < to; i++) {
        values[i] = (float) (slope * values[i] + intercept);
      }
    }
  }

  void store(float[] values, int from, int to, int count) {
    if (type.bytes() <= 2) {
      narrow(values, from, to, count);
      return;
    }
    if (type == PixelType.FLOAT32) {
      floats().put(to, values, from, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      set(to + i, values[from + i]);
    }
  }

  /** Loads whole numbers of two bytes. */
  private void widen(float[] values, int from, int to) {
    int mask = type == PixelType.INT16 ? -1 : 0xffff;
    short[] stored = new short[to - from];
    shorts().get(from, stored);
    for (int i = 0; i < stored.length; i++) {
      values[from + i] = stored[i] & mask;
    }
  }

  /** Stores whole numbers of one or two bytes. */
  private void narrow(float[] values, int from, int to, int count) {
    byte[] stored = bytes;
    boolean two = type.bytes() == 2;
    int range = two ? 0xffff : 0xff;
    int least = type == PixelType.INT16 || type == PixelType.INT8 ? -range / 2 - 1 : 0;
    int most = least + range;
    for (int i = 0; i < count; i++) {
      float value = values[from + i];
      int whole =
          Float.floatToRawIntBits(value + SHORT_ROUNDER) - Float.floatToRawIntBits(SHORT_ROUNDER);
      if ((whole - least | most - whole) < 0) {
        whole = value > 0 ? most : value < 0 ? least : 0;
      }
      if (two) {
        stored[2 * (to + i)] = (byte) whole;
        stored[2 * (to + i) + 1] = (byte) (whole >> 8);
      } else {
        stored[to + i] = (byte) whole;
      }
    }
  }

  private ShortBuffer shorts() {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
  }

  private FloatBuffer floats() {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }

  private int getShort(int i) {
    return bytes[2 * i + 1] << 8 | bytes[2 * i] & 0xff;
  }

  private void setShort(int i, int value) {
    bytes[2 * i] = (byte) value;
    bytes[2 * i + 1] = (byte) (value >> 8);
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? bits : (bits & Long.MAX_VALUE) + 0x1p63;
  }
}
