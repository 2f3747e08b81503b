package org.isophase.format.dicom.internal;

import java.util.stream.Stream;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/**
 * How a file stores its frames.
 *
 * @param bits how many of a number's bits are in use
 * @param lowBit the lowest of them
 */
record PixelLayout(
    int columns,
    int rows,
    int frames,
    int samples,
    PixelType type,
    int bits,
    int lowBit,
    boolean planar) {
  static PixelLayout of(Dataset data) {
    int[] counts =
        Numbers.counts(
            data.unsigned(Tag.COLUMNS, 0),
            data.unsigned(Tag.ROWS, 0),
            data.number(Tag.FRAMES, 1),
            data.unsigned(Tag.SAMPLES_PER_PIXEL, 1));
    if (!data.has(Tag.PIXEL_DATA)) {
      PixelType real = data.has(Tag.FLOAT_PIXEL_DATA) ? PixelType.FLOAT32 : PixelType.FLOAT64;
      return new PixelLayout(counts[0], counts[1], counts[2], 1, real, 8 * real.bytes(), 0, false);
    }
    int allocated = data.unsigned(Tag.BITS_ALLOCATED, 0);
    boolean signed = data.unsigned(Tag.PIXEL_REPRESENTATION, 0) == 1;
    PixelType type =
        Stream.of(PixelType.values())
            .filter(
                known ->
                    known.isInteger()
                        && known.bytes() < 8
                        && 8 * known.bytes() == allocated
                        && known.minimum() < 0 == signed)
            .findFirst()
            .orElseThrow(
                () ->
                    new Damage(
                        "pixels of " + allocated + " bits are not supported",
                        "convert it with dcm2niix or 3D Slicer"));
    Damage.unless(counts[3] == 1 || counts[3] == 3, "its pixels have neither one sample nor three");
    int bits = Math.clamp(data.unsigned(Tag.BITS_STORED, allocated), 1, allocated);
    // Compressed samples always begin at the lowest bit.
    int lowBit =
        isEncapsulated(data)
            ? 0
            : Math.clamp(data.unsigned(Tag.HIGH_BIT, 0) + 1 - bits, 0, allocated - bits);
    return new PixelLayout(
        counts[0],
        counts[1],
        counts[2],
        counts[3],
        type,
        bits,
        lowBit,
        data.unsigned(Tag.PLANAR, 0) == 1);
  }

  /** Whether the pixels are in fragments, as compressed ones are. */
  static boolean isEncapsulated(Dataset data) {
    return data.pixels().filter(pixels -> pixels.getInt() == -1).isPresent();
  }

  /** The bytes of one sample of a frame. */
  int planeBytes() {
    return Math.multiplyExact(Math.multiplyExact(columns, rows), type.bytes());
  }

  /** Clears the bits that are not in use, or fills them with the sign. */
  Samples cleaned(byte[] plane) {
    Samples numbers = new Samples(type, plane);
    int spare = Long.SIZE - bits;
    for (int i = 0; bits < 8 * type.bytes() && i < numbers.count(); i++) {
      long high = (long) numbers.get(i) << spare - lowBit;
      numbers.set(i, type.minimum() < 0 ? high >> spare : high >>> spare);
    }
    return numbers;
  }

  /** Stores the low bits of whole numbers. */
  byte[] packed(int[] values) {
    byte[] plane = new byte[planeBytes()];
    for (int i = 0; i < plane.length; i++) {
      plane[i] = (byte) (values[i / type.bytes()] >> 8 * (i % type.bytes()));
    }
    return plane;
  }
}
