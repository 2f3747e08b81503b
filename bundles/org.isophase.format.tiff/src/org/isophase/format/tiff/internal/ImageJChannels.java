package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.io.Interleaving;

/**
 * ImageJ's private tags with a label for each page, and a display range and a colour table for each
 * channel.
 */
final class ImageJChannels {
  // Four letters each, read as a number in the file's byte order.
  private static final int MAGIC = 0x494a494a;
  private static final int LABELS = 0x6c61626c;
  private static final int RANGES = 0x72616e67;
  private static final int TABLES = 0x6c757473;
  private static final int BYTE = 1;

  private ImageJChannels() {}

  /** None if the tags are missing or damaged, which is no reason to refuse the pixels. */
  static List<ChannelLook> read(Source source, PageOrder axes) {
    try {
      Map<Integer, List<ByteBuffer>> blocks = blocks(source.tags());
      List<ByteBuffer> labels = blocks.getOrDefault(LABELS, List.of());
      List<ByteBuffer> tables = blocks.getOrDefault(TABLES, List.of());
      List<ChannelLook> looks = new ArrayList<>();
      for (int c = 0; c < axes.length('C') && axes.length('C') > 1 && !blocks.isEmpty(); c++) {
        int first = axes.offset('C', c);
        int last =
            first + axes.offset('Z', axes.length('Z') - 1) + axes.offset('T', axes.length('T') - 1);
        int at = 2 * Double.BYTES * c;
        // A label that changes from page to page names the page, and not the dye.
        looks.add(
            new ChannelLook(
                last < labels.size() && labels.get(first).equals(labels.get(last))
                    ? labels.get(first).asCharBuffer().toString().lines().findFirst().orElse("")
                    : "",
                c < tables.size() ? OptionalInt.of(brightest(tables.get(c))) : OptionalInt.empty(),
                blocks.getOrDefault(RANGES, List.of()).stream()
                    .findFirst()
                    .map(
                        ranges ->
                            new ChannelLook.Window(
                                ranges.getDouble(at), ranges.getDouble(at + Double.BYTES)))
                    .filter(window -> Double.isFinite(window.end() - window.start()))));
      }
      return looks;
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException _) {
      return List.of();
    }
  }

  /** A header lists the kinds of block and how many there are of each. */
  private static Map<Integer, List<ByteBuffer>> blocks(TiffFile.Directory tags) throws IOException {
    Map<Integer, List<ByteBuffer>> blocks = new HashMap<>();
    double[] lengths = tags.numbers(TiffTag.IMAGEJ_LENGTHS);
    ByteBuffer all = tags.record(TiffTag.IMAGEJ_METADATA, tags.count(TiffTag.IMAGEJ_METADATA));
    if (lengths.length == 0 || all.getInt(0) != MAGIC) {
      return blocks;
    }
    for (int kind = 4, block = 1, at = (int) lengths[0]; kind < lengths[0]; kind += 8) {
      for (int i = 0; i < all.getInt(kind + 4); i++, at += (int) lengths[block++]) {
        blocks
            .computeIfAbsent(all.getInt(kind), _ -> new ArrayList<>())
            .add(all.slice(at, (int) lengths[block]).order(all.order()));
      }
    }
    return blocks;
  }

  /** A table has 256 reds, then the greens, then the blues. */
  private static int brightest(ByteBuffer table) {
    return (table.get(255) & 255) << 16 | (table.get(511) & 255) << 8 | table.get(767) & 255;
  }

  /** The two tags for pages in which the channels take turns; none if nothing is known of them. */
  static List<TiffWriter.Entry> entries(List<ChannelLook> looks, int pages) {
    Map<Integer, List<byte[]>> blocks = new LinkedHashMap<>();
    if (looks.stream().anyMatch(look -> !look.name().isEmpty())) {
      blocks.put(
          LABELS,
          IntStream.range(0, pages)
              .mapToObj(
                  page -> looks.get(page % looks.size()).name().getBytes(StandardCharsets.UTF_16LE))
              .toList());
    }
    if (looks.size() > 1 && looks.stream().allMatch(look -> look.window().isPresent())) {
      ByteBuffer ranges = Interleaving.buffer(2 * Double.BYTES * looks.size());
      looks.forEach(
          look ->
              look.window()
                  .ifPresent(window -> ranges.putDouble(window.start()).putDouble(window.end())));
      blocks.put(RANGES, List.of(ranges.array()));
    }
    if (looks.size() > 1 && looks.stream().anyMatch(look -> look.colour().isPresent())) {
      blocks.put(
          TABLES, looks.stream().map(look -> table(look.colour().orElse(0xffffff))).toList());
    }
    if (blocks.isEmpty()) {
      return List.of();
    }
    ByteBuffer header = Interleaving.buffer(4 + 8 * blocks.size()).putInt(MAGIC);
    blocks.forEach((kind, list) -> header.putInt(kind).putInt(list.size()));
    List<byte[]> parts =
        Stream.concat(Stream.of(header.array()), blocks.values().stream().flatMap(List::stream))
            .toList();
    ByteBuffer lengths = Interleaving.buffer(Integer.BYTES * parts.size());
    ByteBuffer data = Interleaving.buffer(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(part -> lengths.putInt(part.length));
    parts.forEach(data::put);
    return List.of(
        new TiffWriter.Entry(
            TiffTag.IMAGEJ_LENGTHS, TiffWriter.LONG, parts.size(), lengths.array()),
        new TiffWriter.Entry(TiffTag.IMAGEJ_METADATA, BYTE, data.capacity(), data.array()));
  }

  private static byte[] table(int colour) {
    byte[] table = new byte[3 * 256];
    for (int i = 0; i < table.length; i++) {
      table[i] = (byte) ((colour >> 16 - 8 * (i / 256) & 255) * (i % 256) / 255);
    }
    return table;
  }
}
