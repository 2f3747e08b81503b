package org.isophase.format.tiff.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isophase.io.Damage;

/** The chain of directories in a file, and access to its bytes. */
final class TiffFile {
  private static final int MAX_PAGES = 1_000_000;
  private static final int MAX_VALUE_BYTES = 32 << 20;

  /** The bytes in one value of each field type. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final FileChannel channel;
  private final ByteOrder order;
  private final boolean big;
  private final long first;

  TiffFile(FileChannel channel) throws IOException {
    this.channel = channel;
    ByteBuffer head = ByteBuffer.allocate(16);
    channel.read(head, 0);
    Damage.unless(isTiff(head.array()), "it is not a TIFF file, whatever its name says");
    order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    big = head.order(order).getShort(2) == 43;
    first = offset(head.position(big ? 8 : 4));
  }

  static boolean isTiff(byte[] head) {
    return new String(Arrays.copyOf(head, 4), StandardCharsets.US_ASCII)
        .matches("II[*+]\0|MM\0[*+]");
  }

  boolean isBigEndian() {
    return order == ByteOrder.BIG_ENDIAN;
  }

  long size() throws IOException {
    return channel.size();
  }

  ByteBuffer read(long position, long length) throws IOException {
    if (position < 0 || length < 0 || length > channel.size() - position) {
      throw new EOFException();
    }
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length));
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip().order(order);
  }

  /** Where the directories lie, without those of thumbnails. */
  List<Long> pages() throws IOException {
    List<Long> pages = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    long at = first;
    while (at != 0) {
      Damage.unless(seen.add(at), "its pages form a loop");
      Damage.unless(seen.size() <= MAX_PAGES, "it has more than the limit of a million pages");
      Directory directory = new Directory(at);
      if ((directory.number(Tag.SUBFILE_TYPE, 0) & 1) == 0) {
        pages.add(at);
      }
      at = directory.next;
    }
    Damage.unless(!pages.isEmpty(), "it holds no image");
    return pages;
  }

  private long offset(ByteBuffer bytes) {
    return big ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
  }

  /** One page's tags, whose values are read when they are asked for. */
  final class Directory {
    private final Map<Integer, ByteBuffer> entries = new HashMap<>();
    private final long next;

    Directory(long at) throws IOException {
      int lead = big ? 8 : 2;
      int size = big ? 20 : 12;
      long count = big ? read(at, lead).getLong() : Short.toUnsignedInt(read(at, lead).getShort());
      Damage.unless(count >= 0 && count < 4096, "a page has thousands of tags");
      ByteBuffer all = read(at + lead, count * size + (big ? 8 : 4));
      for (int i = 0; i < count; i++) {
        entries.put(Short.toUnsignedInt(all.getShort(i * size)), all.slice(i * size, size));
      }
      next = offset(all.position((int) count * size));
    }

    /** A tag's numbers; none if it is missing. */
    double[] numbers(Tag tag) throws IOException {
      int type =
          entries.get(tag.code()) instanceof ByteBuffer entry ? entry.order(order).getShort(2) : 1;
      ByteBuffer bytes = bytes(tag);
      double[] values = new double[bytes.remaining() / WIDTHS[type]];
      Arrays.setAll(
          values,
          _ ->
              switch (type) {
                case 3, 8 -> Short.toUnsignedInt(bytes.getShort());
                case 4, 9, 13 -> Integer.toUnsignedLong(bytes.getInt());
                case 5, 10 ->
                    Integer.toUnsignedLong(bytes.getInt())
                        / (double) Integer.toUnsignedLong(bytes.getInt());
                case 11 -> bytes.getFloat();
                case 12 -> bytes.getDouble();
                case 16, 17, 18 -> bytes.getLong();
                default -> Byte.toUnsignedInt(bytes.get());
              });
      return values;
    }

    int number(Tag tag, int otherwise) throws IOException {
      return (int) Arrays.stream(numbers(tag)).findFirst().orElse(otherwise);
    }

    ByteBuffer bytes(Tag tag) throws IOException {
      if (!(entries.get(tag.code()) instanceof ByteBuffer entry)) {
        return ByteBuffer.allocate(0);
      }
      int width = WIDTHS[entry.order(order).getShort(2)];
      long count = offset(entry.position(4));
      Damage.unless(
          width > 0
              && count >= 0
              && count <= MAX_VALUE_BYTES / Math.max(width, tag == Tag.DESCRIPTION ? 1 : 8),
          "a tag is of no known type, or absurdly long");
      int length = (int) count * width;
      return length <= entry.remaining()
          ? ByteBuffer.wrap(
                  Arrays.copyOfRange(
                      entry.array(),
                      entry.arrayOffset() + entry.position(),
                      entry.arrayOffset() + entry.position() + length))
              .order(order)
          : read(offset(entry), length);
    }
  }
}
