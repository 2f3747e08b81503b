package org.isophase.format.dicom.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds attributes in implicit little-endian, by part 5 of the standard. Tags are given as
 * numbers, so that the tests check the reader's dictionary too.
 */
final class Item {
  private final Map<Integer, byte[]> values = new TreeMap<>(Integer::compareUnsigned);

  /** Frames of 2 by 2 pixels of 16 bits, each of one value, with nothing said of their place. */
  static Item frames(int... values) {
    return new Item()
        .text(0x00020010, "1.2.840.10008.1.2")
        .text(0x00280008, values.length)
        .words(0x00280010, 2)
        .words(0x00280011, 2)
        .words(0x00280100, 16)
        .words(
            0x7fe00010,
            Arrays.stream(values)
                .flatMap(value -> IntStream.of(value, value, value, value))
                .toArray());
  }

  /** The same, axial and with pixels of 1 mm. */
  static Item placed(double z, int... values) {
    return frames(values)
        .text(0x00200032, 0, 0, z)
        .text(0x00200037, 1, 0, 0, 0, 1, 0)
        .text(0x00280030, 1, 1);
  }

  Item text(int tag, Object... parts) {
    String text = Stream.of(parts).map(String::valueOf).collect(Collectors.joining("\\"));
    return bytes(tag, (text + " ".repeat(text.length() % 2)).getBytes(StandardCharsets.US_ASCII));
  }

  Item words(int tag, int... numbers) {
    ByteBuffer out = buffer(2 * numbers.length);
    Arrays.stream(numbers).forEach(number -> out.putShort((short) number));
    return bytes(tag, out.array());
  }

  Item longs(int tag, int... numbers) {
    return words(tag, Arrays.stream(numbers).flatMap(number -> IntStream.of(number, 0)).toArray());
  }

  Item real(int tag, double number) {
    return bytes(tag, buffer(8).putDouble(number).array());
  }

  Item pointsTo(int... tags) {
    return words(
        0x00280009, Arrays.stream(tags).flatMap(tag -> IntStream.of(tag >> 16, tag)).toArray());
  }

  Item items(int tag, Item... items) {
    var out = new ByteArrayOutputStream();
    Stream.of(items).forEach(item -> out.writeBytes(element(0xfffee000, item.encoded())));
    return bytes(tag, out.toByteArray());
  }

  Item bytes(int tag, byte[] value) {
    values.put(tag, value);
    return this;
  }

  Item without(int tag) {
    values.remove(tag);
    return this;
  }

  Path write(Path file) throws IOException {
    var out = new ByteArrayOutputStream();
    out.writeBytes(("\0".repeat(128) + "DICM").getBytes(StandardCharsets.US_ASCII));
    out.writeBytes(encoded());
    return Files.write(file, out.toByteArray());
  }

  private byte[] encoded() {
    var out = new ByteArrayOutputStream();
    values.forEach((tag, value) -> out.writeBytes(element(tag, value)));
    return out.toByteArray();
  }

  /** The file's own group is always explicit. */
  private static byte[] element(int tag, byte[] value) {
    return buffer(8 + value.length)
        .putShort((short) (tag >> 16))
        .putShort((short) tag)
        .putInt(tag >> 16 == 2 ? 'U' | 'I' << 8 | value.length << 16 : value.length)
        .put(value)
        .array();
  }

  private static ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
