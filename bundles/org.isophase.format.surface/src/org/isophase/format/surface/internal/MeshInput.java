package org.isophase.format.surface.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/** The bytes of a file, as lines, words and numbers in text or in binary. */
final class MeshInput {
  private final ByteBuffer bytes;
  private boolean binary;

  MeshInput(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  /** From now on, numbers are binary. */
  void useBinary(ByteOrder order) {
    binary = true;
    bytes.order(order);
  }

  boolean isBinary() {
    return binary;
  }

  int position() {
    return bytes.position();
  }

  void seek(int position) {
    bytes.position(position);
  }

  int remaining() {
    return bytes.remaining();
  }

  /** The bytes since a position, one letter each. */
  String since(int start) {
    return new String(bytes.array(), start, position() - start, StandardCharsets.ISO_8859_1);
  }

  /** The rest of the line, without its end. */
  String line() {
    int start = position();
    byte last;
    do {
      last = bytes.get();
    } while (last != '\n' && bytes.hasRemaining());
    return since(start).stripTrailing();
  }

  /** Skips white space, and tells whether anything follows. */
  boolean hasWord() {
    while (bytes.hasRemaining() && (bytes.get(position()) & 0xff) <= ' ') {
      bytes.get();
    }
    return bytes.hasRemaining();
  }

  String word() {
    Damage.unless(hasWord(), "the file is cut off");
    int start = position();
    while (bytes.hasRemaining() && (bytes.get(position()) & 0xff) > ' ') {
      bytes.get();
    }
    return since(start);
  }

  /** The words of the next line that has any. */
  String[] words() {
    Damage.unless(hasWord(), "the file is cut off");
    return line().split("\\s+");
  }

  /** A number of things that are still to come, each of which takes a byte at least. */
  int count(double claimed) {
    Damage.unless(
        claimed >= 0 && claimed <= remaining() && claimed == (int) claimed,
        "it claims more than it holds, or is cut off");
    return (int) claimed;
  }

  double[] numbers(PixelType type, double count) {
    double[] values = new double[count(count)];
    for (int i = 0; i < values.length; i++) {
      values[i] = number(type);
    }
    return values;
  }

  double number(PixelType type) {
    return binary ? type.get(bytes) : parse(word());
  }

  /** A number as C writes it. */
  static double parse(String word) {
    try {
      return Double.parseDouble(word);
    } catch (NumberFormatException _) {
      return switch (word.toLowerCase(Locale.ROOT)) {
        case "nan", "-nan" -> Double.NaN;
        case "inf" -> Double.POSITIVE_INFINITY;
        case "-inf" -> Double.NEGATIVE_INFINITY;
        default -> Numbers.one(word);
      };
    }
  }
}
