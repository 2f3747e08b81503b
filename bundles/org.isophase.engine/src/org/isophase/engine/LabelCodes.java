package org.isophase.engine;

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
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;

/**
 * The values of some label maps, each with a small code: its place in their order. Work is done on
 * the codes, so that values of up to 64 bits stay exact. The code 0 is the value 0, the background.
 */
public final class LabelCodes {
  /** The code of a place that a map does not cover. It is also the most values there can be. */
  public static final char NONE = Character.MAX_VALUE;

  /** What to do about a file that is no label map, unless the caller knows better. */
  public static final String REMEDY = "give a map of labels in its place";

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

  /** The codes of some values, in any order. */
  public LabelCodes(Set<BigInteger> used) {
    values = Stream.concat(Stream.of(BigInteger.ZERO), used.stream().sorted()).distinct().toList();
    values.forEach(value -> codes.put(value, codes.size()));
  }

  /** Adds the values of a file to a set, with a refusal if the file is no map of labels. */
  public static void collect(ImageFile file, Set<BigInteger> used, String remedy)
      throws InputException {
    Image image = file.image();
    if (image.planes().size() > 1) {
      throw new InputException(file.path(), "it has several channels or frames", remedy);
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
        used.add(value(file, i, remedy));
        if (Math.max(seen.size(), used.size()) >= NONE) {
          throw new InputException(
              file.path(), "the labels have more than " + (NONE - 1) + " values", remedy);
        }
      }
    }
    if (labelled == 0) {
      throw new InputException(file.path(), "no voxel has a label", remedy);
    }
    if (seen.size() > FEW_VALUES && changes > MOST_CHANGES * labelled) {
      throw new InputException(
          file.path(), "its values vary from voxel to voxel, as those of a scan do", remedy);
    }
  }

  /** The number of values, the background's included. */
  public int size() {
    return values.size();
  }

  /** The label that has a code. */
  public BigInteger value(int code) {
    return values.get(code);
  }

  /** The code of each voxel of a file whose values were collected. */
  public char[] encode(ImageFile file) throws InputException {
    Samples samples = file.image().plane(0, 0);
    char[] encoded = new char[samples.count()];
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] =
          i > 0 && bits(samples, i) == bits(samples, i - 1)
              ? encoded[i - 1]
              : (char) (int) codes.getOrDefault(value(file, i, REMEDY), 0);
    }
    return encoded;
  }

  /** The same as an image. */
  public ScalarImage image(ImageFile file) throws InputException {
    char[] encoded = encode(file);
    return ScalarImage.of(file.image().grid(), i -> encoded[i]);
  }

  /** The values of codes, in the narrowest type that holds every value. */
  public Image decode(char[] encoded, Grid grid) {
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
  public Optional<PixelType> type() {
    return TYPES.stream()
        .filter(type -> values.stream().allMatch(value -> holds(type, value)))
        .findFirst();
  }

  private static boolean holds(PixelType type, BigInteger value) {
    return type.minimum() < 0
        ? value.bitLength() < 8 * type.bytes()
        : value.signum() >= 0 && value.bitLength() <= 8 * type.bytes();
  }

  private static BigInteger value(ImageFile file, int voxel, String remedy) throws InputException {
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
      throw new InputException(
          file.path(), "it holds " + (float) value + ", which is no whole number", remedy);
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
}
