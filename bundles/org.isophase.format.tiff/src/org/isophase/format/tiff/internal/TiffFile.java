package org.isophase.format.tiff.internal;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isophase.io.Damage;

/** The chain of directories in a file, and access to its bytes. */
final class TiffFile implements Closeable {
  private static final int MAX_PAGES = 1_000_000;
  private static final int MAX_VALUE_BYTES = 32 << 20;

  /** The bytes in one value of each field type. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  /** The bits of a page's type that mark a thumbnail or a transparency mask. */
  private static final int AUXILIARY = 1 | 4;

  private final Path path;
  private final FileChannel channel;
  private final ByteOrder order;
  private final boolean big;
  private final List<Long> directories;
  private final Map<String, List<Integer>> kinds = new LinkedHashMap<>();

  private TiffFile(Path path, FileChannel channel) throws IOException {
    this.path = path;
    this.channel = channel;
    directories = new ArrayList<>();
    ByteBuffer head = ByteBuffer.allocate(16);
    channel.read(head, 0);
    Damage.unless(isTiff(head.array()), "it is not a TIFF file, whatever its name says");
    order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    big = head.order(order).getShort(2) == 43;
    follow(offset(head.position(big ? 8 : 4)));
  }

  private TiffFile(TiffFile known) throws IOException {
    path = known.path;
    order = known.order;
    big = known.big;
    directories = known.directories;
    channel = FileChannel.open(path);
  }

  /** The same directories through a channel of their own, whether or not this one is open. */
  TiffFile reopened() throws IOException {
    return new TiffFile(this);
  }

  static TiffFile open(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path);
    try {
      return new TiffFile(path, channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  Path path() {
    return path;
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
    return read(channel, position, length).order(order);
  }

  static ByteBuffer read(FileChannel channel, long position, long length) throws IOException {
    if (position < 0 || length < 0 || length > channel.size() - position) {
      throw new EOFException();
    }
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length));
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }

  /** The number of directories, with those of thumbnails. */
  int pageCount() {
    return directories.size();
  }

  Directory page(int index) throws IOException {
    Damage.unless(
        index >= 0 && index < pageCount(), "it has fewer pages than its description claims");
    return new Directory(directories.get(index));
  }

  /** One of the directories that hang below a page, as the levels of a pyramid do. */
  Directory below(int index, int level) throws IOException {
    return new Directory((long) page(index).numbers(TiffTag.SUB_DIRECTORIES, level, 1)[0]);
  }

  /** The pages of each size and type, without those that are marked as thumbnails. */
  List<List<Integer>> kinds() {
    return List.copyOf(kinds.values());
  }

  private void follow(long first) throws IOException {
    Set<Long> seen = new HashSet<>();
    for (long at = first; at != 0; ) {
      Damage.unless(seen.add(at), "its pages form a loop");
      Damage.unless(seen.size() <= MAX_PAGES, "it has more than the limit of a million pages");
      Directory directory = new Directory(at);
      if ((directory.number(TiffTag.SUBFILE_TYPE, 0) & AUXILIARY) == 0) {
        kinds.computeIfAbsent(directory.kind(), _ -> new ArrayList<>()).add(directories.size());
      }
      directories.add(at);
      at = directory.next;
    }
    Damage.unless(!directories.isEmpty(), "it holds no image");
    // A level that was cut from a pyramid is still marked as one.
    for (int index = kinds.isEmpty() ? 0 : pageCount(); index < pageCount(); index++) {
      kinds.computeIfAbsent(page(index).kind(), _ -> new ArrayList<>()).add(index);
    }
  }

  private long offset(ByteBuffer bytes) {
    return big ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
  }

  /** One page's tags, whose values are read when they are asked for. */
  final class Directory {
    private final Map<Integer, ByteBuffer> entries = new HashMap<>();
    private final List<ByteBuffer> descriptions = new ArrayList<>();
    private final long next;

    private Directory(long at) throws IOException {
      int lead = big ? 8 : 2;
      int size = big ? 20 : 12;
      long count = big ? read(at, lead).getLong() : Short.toUnsignedInt(read(at, lead).getShort());
      Damage.unless(count >= 0 && count < 4096, "a page has thousands of tags");
      ByteBuffer all = read(at + lead, count * size + (big ? 8 : 4));
      for (int i = 0; i < count; i++) {
        int code = Short.toUnsignedInt(all.getShort(i * size));
        ByteBuffer entry = all.slice(i * size, size).order(order);
        entries.put(code, entry);
        if (code == TiffTag.DESCRIPTION.code() && descriptions.size() < 2) {
          descriptions.add(entry);
        }
      }
      next = offset(all.position((int) count * size));
    }

    boolean has(TiffTag tag) {
      return entries.containsKey(tag.code());
    }

    /** Micro-Manager writes two: OME's and ImageJ's. */
    List<String> descriptions() throws IOException {
      List<String> texts = new ArrayList<>();
      for (ByteBuffer entry : descriptions) {
        texts.add(decoded(value(entry, 1)));
      }
      return texts;
    }

    String text(TiffTag tag) throws IOException {
      return decoded(bytes(tag));
    }

    /** All that the page says in words. */
    String allText() throws IOException {
      StringBuilder all = new StringBuilder();
      for (ByteBuffer entry : entries.values()) {
        if (entry.getShort(2) == 2
            && offset(entry.position(4))
                < Math.min(1 << 20, size() - offset(entry.position(big ? 12 : 8)))) {
          all.append(decoded(value(entry, 1))).append('\n');
        }
      }
      return all.toString();
    }

    TiffFile file() {
      return TiffFile.this;
    }

    /** The number of values that a tag claims. */
    long count(TiffTag tag) {
      return entries.get(tag.code()) instanceof ByteBuffer entry ? offset(entry.position(4)) : 0;
    }

    /** A maker's record, which is longer than its tag says. */
    ByteBuffer record(TiffTag tag, long length) throws IOException {
      Damage.unless(length <= MAX_VALUE_BYTES, "a tag is absurdly long");
      return entries.get(tag.code()) instanceof ByteBuffer entry
          ? read(offset(entry.position(big ? 12 : 8)), length)
          : ByteBuffer.allocate(0);
    }

    /** Equal for pages that can be stacked. */
    String kind() throws IOException {
      return number(TiffTag.WIDTH, 0)
          + " "
          + number(TiffTag.HEIGHT, 0)
          + " "
          + number(TiffTag.SAMPLES, 1)
          + " "
          + number(TiffTag.BITS, 1)
          + " "
          + number(TiffTag.SAMPLE_FORMAT, 1);
    }

    /** A tag's numbers; none if it is missing. */
    double[] numbers(TiffTag tag) throws IOException {
      int type = entries.get(tag.code()) instanceof ByteBuffer entry ? entry.getShort(2) : 1;
      return numbers(type, bytes(tag));
    }

    /** Up to so many of a tag's numbers, from an index on. */
    double[] numbers(TiffTag tag, long from, int most) throws IOException {
      if (from >= count(tag) || !(entries.get(tag.code()) instanceof ByteBuffer entry)) {
        return new double[0];
      }
      int type = entry.getShort(2);
      int length = (int) Math.min(most, count(tag) - from);
      if (count(tag) <= Long.BYTES) {
        return Arrays.copyOfRange(numbers(tag), (int) from, (int) from + length);
      }
      Damage.unless(
          WIDTHS[type] > 0 && length <= MAX_VALUE_BYTES / Double.BYTES,
          "a tag is of no known type, or absurdly long");
      return numbers(
          type,
          read(
              offset(entry.position(big ? 12 : 8)) + from * WIDTHS[type],
              (long) length * WIDTHS[type]));
    }

    private static double[] numbers(int type, ByteBuffer bytes) {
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

    int number(TiffTag tag, int otherwise) throws IOException {
      return (int) Arrays.stream(numbers(tag)).findFirst().orElse(otherwise);
    }

    ByteBuffer bytes(TiffTag tag) throws IOException {
      return entries.get(tag.code()) instanceof ByteBuffer entry
          ? value(entry, Double.BYTES)
          : ByteBuffer.allocate(0);
    }

    /** Latin-1's micro sign is the only letter beyond ASCII that matters. */
    private static String decoded(ByteBuffer text) {
      return new String(text.array(), StandardCharsets.UTF_8)
          .replace('\ufffd', 'µ')
          .replace("\0", "");
    }

    private ByteBuffer value(ByteBuffer entry, int heldBytes) throws IOException {
      int width = WIDTHS[entry.getShort(2)];
      long count = offset(entry.position(4));
      Damage.unless(
          width > 0 && count >= 0 && count <= MAX_VALUE_BYTES / Math.max(width, heldBytes),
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
