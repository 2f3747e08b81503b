package org.isophase.format.zarr.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.Stream;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;

/** Zarr's names for the types of numbers, and its ways to write one number. */
final class Dtype {
  private Dtype() {}

  /** The name in Zarr 2, such as {@code <u2}. */
  static String code(PixelType type) {
    return (type.bytes() == 1 ? "|" : "<") + type.toString().charAt(0) + type.bytes();
  }

  /** The type with a name of either version. */
  static PixelType named(String name) {
    String plain = name.matches("bool|.b1") ? "uint8" : name;
    return Stream.of(PixelType.values())
        .filter(
            type ->
                plain.equals(type.toString()) || plain.matches("[<>|]" + code(type).substring(1)))
        .findFirst()
        .orElseThrow(
            () ->
                new Damage(
                    "its data type '" + name + "' is not supported",
                    "save it as integers, or as floats of 32 or 64 bits"));
  }

  /** The little-endian bytes of the value that a missing chunk has. */
  static byte[] fill(Node value, PixelType type) {
    String text = value.text("0").replace("true", "1").replace("false", "0");
    value.check(
        text.matches(
            "0x\\p{XDigit}{1,16}|NaN|-?Infinity|-?\\d{1,400}(\\.\\d*)?([eE][-+]?\\d{1,3})?"));
    Samples one = Samples.zeros(type, 1);
    if (text.startsWith("0x") || type.isInteger() && text.matches("-?\\d+")) {
      BigInteger bits =
          text.startsWith("0x") ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
      return Arrays.copyOf(
          Codec.little(new byte[Long.BYTES]).putLong(bits.longValue()).array(), type.bytes());
    }
    one.set(0, Double.parseDouble(text));
    return one.bytes();
  }
}
