package org.isophase.job.label.internal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;

/**
 * The label values of all atlases. Votes are cast for their places in this list, so a value is
 * never computed with. The first is 0, the background.
 */
final class Palette {
  /** The code of a place that an atlas does not cover. It is also the most values there can be. */
  static final char NONE = Character.MAX_VALUE;

  /** Programs that store labels with a scale leave them this far from whole numbers. */
  private static final double ROUNDING = 0.02;

  /** Labels fill regions. Where more neighbours than this differ, the file is a scan. */
  private static final double MOST_CHANGES = 0.75;

  /** A scan has more values than this. */
  private static final int FEW_VALUES = 32;

  private static final List<PixelType> TYPES =
      List.of(
          PixelType.UINT8,
          PixelType.INT16,
          PixelType.UINT16,
          PixelType.INT32,
          PixelType.UINT32,
          PixelType.INT64,
          PixelType.UINT64);

  private final List<BigInteger> values;
  private final Map<BigInteger, Integer> codes = new HashMap<>();

  /** The palette of some values, in any order. */
  Palette(Set<BigInteger> used) {
    values = Stream.concat(Stream.of(BigInteger.ZERO), used.stream().sorted()).distinct().toList();
    values.forEach(value -> codes.put(value, codes.size()));
  }

  /** Adds the values of a file to a set, with a refusal if the file is no map of labels. */
  static void collect(ImageFile file, Set<BigInteger> used) throws InputException {
    Image image = file.image();
    if (image.planes().size() > 1) {
      throw refusal(file, "it has several channels or frames");
    }
    Samples samples = image.plane(0, 0);
    Set<Long> seen = new HashSet<>();
    long changes = 0;
    long labelled = 0;
    for (int i = 0; i < samples.count(); i++) {
      long bits = bits(samples, i);
      boolean changed = i == 0 || bits != bits(samples, i - 1);
      changes += changed ? 1 : 0;
      labelled += bits != 0 ? 1 : 0;
      if (changed && seen.add(bits)) {
        used.add(value(file, i));
        if (Math.max(seen.size(), used.size()) >= NONE) {
          throw refusal(file, "the labels have more than " + (NONE - 1) + " values");
        }
      }
    }
    if (labelled == 0) {
      throw refusal(file, "no voxel has a label");
    }
    if (seen.size() > FEW_VALUES && changes > MOST_CHANGES * labelled) {
      throw refusal(file, "its values vary from voxel to voxel, as those of a scan do");
    }
  }

  /** The number of values, the background's included. */
  int size() {
    return values.size();
  }

  BigInteger value(int code) {
    return values.get(code);
  }

  /** The code of each voxel of a file whose values were collected. */
  char[] encode(ImageFile file) throws InputException {
    Samples samples = file.image().plane(0, 0);
    char[] encoded = new char[samples.count()];
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] =
          i > 0 && bits(samples, i) == bits(samples, i - 1)
              ? encoded[i - 1]
              : (char) (int) codes.getOrDefault(value(file, i), 0);
    }
    return encoded;
  }

  /** The values of codes, in the narrowest type that holds the whole palette. */
  Image decode(char[] encoded, Grid grid) {
    PixelType type = type().orElseThrow();
    long[] bits = values.stream().mapToLong(BigInteger::longValue).toArray();
    Samples samples = Samples.zeros(type, encoded.length);
    byte[] bytes = samples.bytes();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (bits[encoded[i / type.bytes()]] >> 8 * (i % type.bytes()));
    }
    return Image.of(grid, Channels.GREY, 1, List.of(samples));
  }

  /** The narrowest type that holds every value, if there is one. */
  Optional<PixelType> type() {
    return TYPES.stream()
        .filter(type -> values.stream().allMatch(value -> holds(type, value)))
        .findFirst();
  }

  private static boolean holds(PixelType type, BigInteger value) {
    return type.minimum() < 0
        ? value.bitLength() < 8 * type.bytes()
        : value.signum() >= 0 && value.bitLength() <= 8 * type.bytes();
  }

  private static BigInteger value(ImageFile file, int voxel) throws InputException {
    Image image = file.image();
    Samples samples = image.plane(0, 0);
    if (image.type().isInteger()
        && image.type().bytes() == Long.BYTES
        && image.slope() == 1
        && image.intercept() == 0) {
      long bits = bits(samples, voxel);
      return image.type() == PixelType.INT64
          ? BigInteger.valueOf(bits)
          : new BigInteger(Long.toUnsignedString(bits));
    }
    double value = image.slope() * samples.get(voxel) + image.intercept();
    if (Double.isNaN(value)) {
      return BigInteger.ZERO;
    }
    if (!(Math.abs(value - Math.rint(value)) <= ROUNDING)) {
      throw refusal(file, "it holds " + (float) value + ", which is no whole number");
    }
    return new BigDecimal(Math.rint(value)).toBigInteger();
  }

  private static long bits(Samples samples, int voxel) {
    byte[] bytes = samples.bytes();
    int width = samples.type().bytes();
    long bits = 0;
    for (int i = width - 1; i >= 0; i--) {
      bits = bits << 8 | bytes[voxel * width + i] & 0xff;
    }
    return bits;
  }

  private static InputException refusal(ImageFile file, String cause) {
    return new InputException(
        file.path(), cause, "give each atlas's scan first, and then its map of labels");
  }
}
