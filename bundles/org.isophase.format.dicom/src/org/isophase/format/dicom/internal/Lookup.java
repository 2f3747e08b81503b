package org.isophase.format.dicom.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;

/**
 * A table that gives a value for each stored number: a modality's, or one colour of a palette (part
 * 3, C.11.1 and C.7.6.3.1.5).
 *
 * @param first the stored number of the first entry
 */
record Lookup(int first, double[] entries, PixelType type) {
  private static final int FULL = 1 << 16;

  /** A table for each channel that the stored numbers stand for; none if they are values. */
  static List<Lookup> of(Dataset data, PixelLayout layout) {
    if (layout.samples() > 1) {
      return List.of();
    }
    if (data.text(Tag.PHOTOMETRIC).startsWith("PALETTE")) {
      if (!data.has(Tag.RED_DATA)) {
        throw new Damage(
            "its palette is missing or segmented, which is not supported",
            "convert it with 'gdcmconv --apply-lut'");
      }
      return List.of(
          of(data, Tag.RED_DESCRIPTOR, Tag.RED_DATA, layout),
          of(data, Tag.GREEN_DESCRIPTOR, Tag.GREEN_DATA, layout),
          of(data, Tag.BLUE_DESCRIPTOR, Tag.BLUE_DATA, layout));
    }
    return data.items(Tag.MODALITY_LUT).stream()
        .limit(1)
        .map(item -> of(item, Tag.LUT_DESCRIPTOR, Tag.LUT_DATA, layout))
        .toList();
  }

  private static Lookup of(Dataset holder, Tag descriptor, Tag content, PixelLayout layout) {
    double[] described = holder.numbers(descriptor);
    Damage.unless(described.length == 3, "a look-up table lacks its descriptor");
    int count = described[0] == 0 ? FULL : (int) described[0];
    double[] words = holder.numbers(content);
    boolean narrow = described[2] <= Byte.SIZE;
    // Entries of eight bits come two to a word, or else padded.
    boolean packed = narrow && words.length < count;
    Damage.unless(
        words.length * (packed ? 2 : 1) >= count, "a look-up table is shorter than it claims");
    double[] entries = new double[count];
    Arrays.setAll(entries, i -> packed ? (int) words[i / 2] >> 8 * (i % 2) & 255 : words[i]);
    return new Lookup(
        layout.type().minimum() < 0 ? (short) (int) described[1] : (int) described[1],
        entries,
        narrow ? PixelType.UINT8 : PixelType.UINT16);
  }

  /** Numbers beyond the table get its first or last entry. */
  Samples apply(Samples stored) {
    Samples values = Samples.zeros(type, stored.count());
    for (int i = 0; i < values.count(); i++) {
      values.set(i, entries[Math.clamp((long) stored.get(i) - first, 0, entries.length - 1)]);
    }
    return values;
  }
}
