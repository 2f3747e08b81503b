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
 */
record PixelLayout(
    int columns, int rows, int frames, int samples, PixelType type, int bits, boolean planar) {
  static PixelLayout of(Dataset data) {
    int[] counts =
        Numbers.counts(
            data.unsigned(Tag.COLUMNS, 0),
            data.unsigned(Tag.ROWS, 0),
            data.number(Tag.FRAMES, 1),
            data.unsigned(Tag.SAMPLES_PER_PIXEL, 1));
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
    return new PixelLayout(
        counts[0],
        counts[1],
        counts[2],
        counts[3],
        type,
        Math.clamp(data.unsigned(Tag.BITS_STORED, allocated), 1, allocated),
        data.unsigned(Tag.PLANAR, 0) == 1);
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
      long high = (long) numbers.get(i) << spare;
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
