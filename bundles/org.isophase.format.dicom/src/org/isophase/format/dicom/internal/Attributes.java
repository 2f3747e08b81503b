package org.isophase.format.dicom.internal;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.io.Interleaving;

/**
 * The attributes of an object that is being written. It is written with implicit VR, which every
 * program must read, and whose lengths of 32 bits alone can hold a long contour.
 */
final class Attributes {
  /** Names Isophase as the writer of a file. Made from a UUID, by part 5, B.2. */
  static final String IMPLEMENTATION = "2.25.73473964217406158709230123521840150493";

  private static final int ITEM = 0xfffee000;

  /** A decimal string has at most 16 characters. */
  private static final MathContext DIGITS = new MathContext(9);

  private record Value(byte[] bytes, List<Attributes> items) {
    long length() {
      return bytes.length + items.stream().mapToLong(item -> 8 + item.length()).sum();
    }
  }

  private final SortedMap<Integer, Value> values = new TreeMap<>(Integer::compareUnsigned);

  static String newUid() {
    return "2.25." + new BigInteger(UUID.randomUUID().toString().replace("-", ""), 16);
  }

  Attributes copy() {
    return new Attributes().take(this, _ -> true);
  }

  Attributes put(int code, byte[] bytes) {
    values.put(
        code,
        new Value(
            bytes.length % 2 == 0 ? bytes : Arrays.copyOf(bytes, bytes.length + 1), List.of()));
    return this;
  }

  Attributes put(int code, List<Attributes> items) {
    values.put(code, new Value(new byte[0], items));
    return this;
  }

  Attributes items(Tag tag, List<Attributes> items) {
    return put(tag.code(), items);
  }

  Attributes item(Tag tag, Attributes item) {
    return items(tag, List.of(item));
  }

  /** Each letter is a byte, as {@link Dataset#text} gives them. */
  Attributes text(Tag tag, String text) {
    return put(
        tag.code(), (text + " ".repeat(text.length() % 2)).getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Unlike other texts, a UID is padded with a zero. */
  Attributes uid(Tag tag, String uid) {
    return put(tag.code(), uid.getBytes(StandardCharsets.ISO_8859_1));
  }

  Attributes numbers(Tag tag, double... numbers) {
    if (tag.form() == Tag.Form.TEXT) {
      return text(
          tag,
          Arrays.stream(numbers).mapToObj(Attributes::decimal).collect(Collectors.joining("\\")));
    }
    ByteBuffer out = Interleaving.buffer(Long.BYTES * numbers.length);
    for (double number : numbers) {
      tag.type()
          .put(out, tag.form() == Tag.Form.AT ? Integer.rotateLeft((int) number, 16) : number);
    }
    return put(tag.code(), Arrays.copyOf(out.array(), out.position()));
  }

  /** The date and the time of this moment. */
  Attributes now(Tag date, Tag time) {
    LocalDateTime now = LocalDateTime.now();
    return text(date, DateTimeFormatter.BASIC_ISO_DATE.format(now))
        .text(time, DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT).format(now));
  }

  /** Adds, without a value, attributes that must be there even if nothing is known. */
  Attributes present(int... codes) {
    for (int code : codes) {
      values.putIfAbsent(code, new Value(new byte[0], List.of()));
    }
    return this;
  }

  Attributes without(IntPredicate codes) {
    values.keySet().removeIf(codes::test);
    return this;
  }

  Attributes without(Tag... tags) {
    Stream.of(tags).forEach(tag -> values.remove(tag.code()));
    return this;
  }

  /** Replaces some attributes by those that another object has. */
  Attributes take(Attributes other, IntPredicate codes) {
    without(codes);
    other.values.forEach(
        (code, value) -> {
          if (codes.test(code)) {
            values.put(code, value);
          }
        });
    return this;
  }

  /** Turns some texts from one character set into another. */
  Attributes recoded(IntPredicate codes, Charset from, Charset to) {
    values.replaceAll(
        (code, value) -> {
          if (!codes.test(code) || from.equals(to) || value.bytes.length == 0) {
            return value;
          }
          byte[] bytes = (new String(value.bytes, from).stripTrailing() + " ").getBytes(to);
          return new Value(Arrays.copyOf(bytes, bytes.length / 2 * 2), List.of());
        });
    return this;
  }

  /** Writes a file by part 10. */
  void write(Path file) throws IOException {
    var meta = new ByteArrayOutputStream();
    meta.writeBytes(
        Interleaving.buffer(14)
            .putInt(0x00010002)
            .put("OB\0\0".getBytes(StandardCharsets.US_ASCII))
            .putInt(2)
            .putShort((short) 0x100)
            .array());
    meta.writeBytes(metaUid(0x02, bytesOf(Tag.SOP_CLASS)));
    meta.writeBytes(metaUid(0x03, bytesOf(Tag.SOP_INSTANCE)));
    meta.writeBytes(metaUid(0x10, DicomFile.SYNTAX.getBytes(StandardCharsets.US_ASCII)));
    meta.writeBytes(metaUid(0x12, IMPLEMENTATION.getBytes(StandardCharsets.US_ASCII)));
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(new byte[128]);
      out.write(
          Interleaving.buffer(16)
              .put("DICM\2\0\0\0UL\4\0".getBytes(StandardCharsets.US_ASCII))
              .putInt(meta.size())
              .array());
      meta.writeTo(out);
      write(out);
    }
  }

  private byte[] bytesOf(Tag tag) {
    return values.getOrDefault(tag.code(), new Value(new byte[0], List.of())).bytes;
  }

  private static byte[] metaUid(int element, byte[] uid) {
    int length = uid.length + uid.length % 2;
    return Interleaving.buffer(8 + length)
        .putInt(element << 16 | 2)
        .putInt('U' | 'I' << 8 | length << 16)
        .put(uid)
        .array();
  }

  private long length() {
    return values.values().stream().mapToLong(value -> 8 + value.length()).sum();
  }

  private void write(OutputStream out) throws IOException {
    for (Map.Entry<Integer, Value> entry : values.entrySet()) {
      out.write(header(entry.getKey(), entry.getValue().length()));
      out.write(entry.getValue().bytes);
      for (Attributes item : entry.getValue().items) {
        out.write(header(ITEM, item.length()));
        item.write(out);
      }
    }
  }

  private static byte[] header(int code, long length) {
    return Interleaving.buffer(8)
        .putInt(Integer.rotateLeft(code, 16))
        .putInt(Math.toIntExact(length))
        .array();
  }

  private static String decimal(double number) {
    BigDecimal rounded = BigDecimal.valueOf(number).round(DIGITS).stripTrailingZeros();
    return rounded.toPlainString().length() <= 16 ? rounded.toPlainString() : rounded.toString();
  }
}
