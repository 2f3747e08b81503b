package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Builds little-endian files by TIFF 6.0, whose pages each hold one value of 8 bits. */
final class Tiff {
  static final int SIDE = 4;

  private final ByteBuffer out = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private final List<List<int[]>> pages = new ArrayList<>();

  Tiff() {
    out.putInt(0x002a4949).putInt(0);
  }

  /** Pages that hold their own numbers. The tags that follow go to the first. */
  static Tiff counting(int count) {
    Tiff tiff = new Tiff();
    IntStream.range(0, count).forEach(value -> tiff.page(SIDE, value));
    return tiff;
  }

  /** A page with a plane for each value, of which the directory names the first. */
  Tiff page(int side, int... values) {
    int at = out.position();
    for (int value : values) {
      IntStream.range(0, side * side).forEach(_ -> out.put((byte) value));
    }
    pages.add(
        new ArrayList<>(
            List.of(
                new int[] {256, 4, 1, side},
                new int[] {257, 4, 1, side},
                new int[] {258, 3, 1, 8},
                new int[] {273, 4, 1, at},
                new int[] {279, 4, 1, side * side})));
    return this;
  }

  /** Marks the last page as a thumbnail. */
  Tiff reduced() {
    pages.getLast().add(new int[] {254, 4, 1, 1});
    return this;
  }

  Tiff tag(int code, int type, int count, int value) {
    pages.getFirst().add(new int[] {code, type, count, value});
    return this;
  }

  Tiff number(int code, int value) {
    return tag(code, 3, 1, value);
  }

  Tiff text(int code, String text) {
    byte[] bytes = (text + "\0\0\0\0\0").getBytes(StandardCharsets.UTF_8);
    return tag(code, 2, bytes.length, blob(bytes));
  }

  Tiff described(String text) {
    return text(270, text);
  }

  Tiff resolution(double x, double y, int unit) {
    return tag(282, 5, 1, ints((int) Math.round(1000 * x), 1000))
        .tag(283, 5, 1, ints((int) Math.round(1000 * y), 1000))
        .number(296, unit);
  }

  /** Stores bytes, and returns their place. */
  int blob(byte[] bytes) {
    return out.put(bytes).position() - bytes.length;
  }

  int ints(int... values) {
    Arrays.stream(values).forEach(out::putInt);
    return out.position() - 4 * values.length;
  }

  Path write(Path file) throws IOException {
    int link = 4;
    for (List<int[]> page : pages) {
      out.putInt(link, out.position()).putShort((short) page.size());
      page.sort(Comparator.comparingInt(entry -> entry[0]));
      page.forEach(
          entry ->
              out.putShort((short) entry[0])
                  .putShort((short) entry[1])
                  .putInt(entry[2])
                  .putInt(entry[3]));
      link = out.putInt(0).position() - 4;
    }
    return Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }
}
