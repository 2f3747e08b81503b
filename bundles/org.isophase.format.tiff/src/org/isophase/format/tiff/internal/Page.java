package org.isophase.format.tiff.internal;

import io.airlift.compress.v3.MalformedInputException;
import io.airlift.compress.v3.zstd.ZstdJavaDecompressor;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.InflaterInputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.isophase.io.Jpeg;
import org.isophase.io.Jpeg2000;
import org.isophase.io.Numbers;
import org.isophase.io.PackBits;
import org.isophase.io.Rasters;
import org.isophase.io.Voxels;

/** The pixels of one page, in strips or tiles. */
final record Page(
    TiffFile file,
    TiffFile.Directory tags,
    int width,
    int height,
    int samples,
    int bits,
    PixelType type) {
  private static final int JPEG = 7;

  /** Aperio's two, Bio-Formats's lossy one, and the registered one. */
  private static final Set<Integer> JPEG_2000 = Set.of(33_003, 33_005, 33_004, 34_712);

  private static final Set<Integer> ZSTANDARD = Set.of(50_000, 34_926);
  private static final Map<Integer, String> UNREAD =
      Map.of(
          2,
          "CCITT",
          3,
          "CCITT",
          4,
          "CCITT",
          6,
          "old JPEG",
          22_610,
          "JPEG XR",
          34_887,
          "LERC",
          34_925,
          "LZMA",
          50_001,
          "WebP",
          50_002,
          "JPEG XL");

  /**
   * No coding of TIFF's packs more bytes into one, but those that may spend next to nothing on a
   * blank tile.
   */
  private static final int GREATEST_RATIO = 4096;

  static Page of(TiffFile file, int index) throws IOException {
    return of(file, file.page(index));
  }

  static Page of(TiffFile file, TiffFile.Directory tags) throws IOException {
    int[] counts =
        Numbers.counts(
            tags.number(TiffTag.WIDTH, 0),
            tags.number(TiffTag.HEIGHT, 0),
            tags.number(TiffTag.SAMPLES, 1),
            tags.number(TiffTag.BITS, 1));
    int bits = counts[3];
    int format = tags.number(TiffTag.SAMPLE_FORMAT, 1);
    PixelType type =
        Stream.of(PixelType.values())
            .filter(
                known ->
                    (8 * known.bytes() == bits
                            || format == 1 && bits < 8 * known.bytes() && bits < 16
                            || format == 3 && bits == 16)
                        && format == sampleFormat(known))
            .findFirst()
            .orElseThrow(
                () ->
                    new Damage(
                        "samples of " + bits + " bits in format " + format + " are not supported",
                        "save it with 8, 16 or 32 bits"));
    return new Page(file, tags, counts[0], counts[1], counts[2], bits, type).checked();
  }

  /** This page, unless it is stored in a way that cannot be read. */
  private Page checked() throws IOException {
    int photometric = tags.number(TiffTag.PHOTOMETRIC, 1);
    if (photometric > 3
        && !(photometric == 6 && (compression() == JPEG || JPEG_2000.contains(compression())))) {
      throw new Damage(
          "its colour space " + photometric + " is not supported", "save it as grey or RGB");
    }
    if (tags.count(TiffTag.BITS) >= samples
        && Arrays.stream(tags.numbers(TiffTag.BITS)).limit(samples).anyMatch(other -> other != bits)
        && tags.number(TiffTag.PLANAR, 1) == 1) {
      throw new Damage(
          "its channels differ in their number of bits", "save it with 8 or 16 bits in each");
    }
    if (isCompressed() && tags.number(TiffTag.PREDICTOR, 1) > 3) {
      throw new Damage(
          "its predictor " + tags.number(TiffTag.PREDICTOR, 1) + " is not supported",
          "save it without one");
    }
    if (tags.number(TiffTag.IMAGE_DEPTH, 1) > 1) {
      throw new Damage(
          "its pages are volumes, which is not supported", "save a page for each slice");
    }
    return this;
  }

  boolean isLike(Page other) {
    return width == other.width
        && height == other.height
        && samples == other.samples
        && type == other.type;
  }

  /** Refuses a claim of so many planes of one sample that the file cannot hold them. */
  void checkLength(long planes) throws IOException {
    Voxels.checkLength(
        (long) ((double) planes * width * height * bits / 8),
        file.size()
            * (JPEG_2000.contains(compression()) || ZSTANDARD.contains(compression())
                ? 16 * GREATEST_RATIO
                : isCompressed() ? GREATEST_RATIO : 1));
  }

  private int compression() throws IOException {
    return tags.number(TiffTag.COMPRESSION, 1);
  }

  /** The number of its tiles or strips. */
  long tileCount() throws IOException {
    int[] tile = tile();
    return (long) Math.ceilDiv(width, tile[0])
        * Math.ceilDiv(height, tile[1])
        * (samples / inner());
  }

  /** How many of them the writer left out. Refuses a page that is larger than its list of them. */
  long missingTiles() throws IOException {
    TiffTag offsets =
        tags.number(TiffTag.TILE_WIDTH, 0) > 0 ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS;
    long count = tileCount();
    Damage.unless(
        tags.count(offsets) >= count,
        "it claims "
            + width
            + " by "
            + height
            + " pixels, and lists only "
            + tags.count(offsets)
            + " of their "
            + count
            + " tiles or strips");
    long missing = 0;
    for (long from = 0; from < count; from += 1 << 16) {
      for (double offset : tags.numbers(offsets, from, (int) Math.min(1 << 16, count - from))) {
        missing += offset == 0 ? 1 : 0;
      }
    }
    return missing;
  }

  boolean isCompressed() throws IOException {
    return tags.number(TiffTag.COMPRESSION, 1) != 1;
  }

  /** Whether each pixel lies in whole bytes at a place that can be worked out. */
  boolean isPlain() throws IOException {
    return !isCompressed() && bits % 8 == 0;
  }

  /** The number of samples that lie side by side. */
  int inner() throws IOException {
    return tags.number(TiffTag.PLANAR, 1) == 2 ? 1 : samples;
  }

  long rowBytes(int columns, int inner) {
    return Math.ceilDiv((long) columns * inner * bits, 8);
  }

  /** The width and height of a tile or strip. */
  int[] tile() throws IOException {
    int[] tile =
        tags.number(TiffTag.TILE_WIDTH, 0) > 0
            ? Numbers.counts(
                tags.number(TiffTag.TILE_WIDTH, 0), tags.number(TiffTag.TILE_HEIGHT, 0))
            : Numbers.counts(width, Math.min(height, tags.number(TiffTag.ROWS_PER_STRIP, height)));
    int inner = inner();
    Damage.unless(
        (double) tile[0] * tile[1] <= Math.max(1 << 22, 4.0 * width * height)
            && (double) tile[0] * tile[1] * inner
                <= Math.max(1 << 24, 4.0 * width * height * inner),
        "its tiles are far larger than its pages");
    return tile;
  }

  /** Decodes a plane into a slice of one volume for each of its samples. */
  void read(PlaneLocation plane, List<Samples> volumes, int slice, FormatContext context)
      throws IOException, InputException {
    new TileReader(this, plane, Region.of(width, height), volumes, slice, context)
        .read(Optional.empty());
  }

  /** The first rows of a strip or tile as little-endian samples. */
  byte[] block(long at, long stored, int columns, int rows, int inner, FormatContext context)
      throws IOException, InputException {
    int rowBytes = Math.toIntExact(rowBytes(columns, inner));
    int length = Math.multiplyExact(rowBytes, rows);
    int compression = compression();
    if (JPEG_2000.contains(compression)) {
      return jpeg2000(file.read(at, stored).array(), columns, rows, inner);
    }
    byte[] data =
        switch (compression) {
          case 1 -> stored(at, length).array();
          // LSM files count the bytes before compression.
          case 5 -> Lzw.decode(stored(at, Math.min(stored, file.size() - at)), length);
          case JPEG -> Arrays.copyOf(jpeg(file.read(at, stored), columns, inner, context), length);
          case 8, 32_946 -> inflate(stored(at, stored), length);
          case 32_773 -> PackBits.decode(stored(at, stored), length);
          case 50_000, 34_926 ->
              Arrays.copyOf(
                  zstandard(
                      stored(at, stored).array(), length, Math.multiplyExact(rowBytes, tile()[1])),
                  length);
          default ->
              throw new Damage(
                  "its compression "
                      + compression
                      + (UNREAD.containsKey(compression)
                          ? " (" + UNREAD.get(compression) + ")"
                          : "")
                      + " is not supported",
                  "save it uncompressed, or with LZW or Deflate, as 'tiffcp -c zip FILE copy.tif'"
                      + " does");
        };
    if (type.isInteger() && bits != 8 * type.bytes()) {
      return unpack(data, columns * inner, rows, rowBytes);
    }
    int predictor = compression == 1 ? 1 : tags.number(TiffTag.PREDICTOR, 1);
    if (predictor == 3) {
      data = Predictor.undoFloating(data, rowBytes, inner, bits / 8);
    } else if (file.isBigEndian()) {
      Interleaving.reverseEach(data, bits / 8);
    }
    data = predictor == 2 ? Predictor.undoHorizontal(data, rowBytes, inner, bits / 8) : data;
    return bits == 8 * type.bytes() ? data : widened(data);
  }

  /** Stored bytes with their highest bit first, which fax machines have last. */
  private ByteBuffer stored(long at, long length) throws IOException {
    ByteBuffer bytes = file.read(at, length);
    if (tags.number(TiffTag.FILL_ORDER, 1) == 2) {
      for (int i = 0; i < bytes.limit(); i++) {
        bytes.put(i, (byte) (Integer.reverse(bytes.get(i)) >> 24));
      }
    }
    return bytes;
  }

  private byte[] widened(byte[] halves) {
    Samples floats = Samples.zeros(type, halves.length / 2);
    for (int i = 0; i < floats.count(); i++) {
      floats.set(i, Float.float16ToFloat((short) (halves[2 * i + 1] << 8 | halves[2 * i] & 255)));
    }
    return floats.bytes();
  }

  static byte[] inflate(ByteBuffer packed, int length) throws IOException {
    try (var in =
        new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(packed.array())))) {
      byte[] data = new byte[length];
      in.readFully(data);
      // The checksum follows the last byte.
      in.read();
      return data;
    }
  }

  /** A tile at the lower border is stored whole, and so holds more than is wanted. */
  private static byte[] zstandard(byte[] packed, int least, int most) {
    byte[] data = new byte[most];
    int length;
    try {
      length = new ZstdJavaDecompressor().decompress(packed, 0, packed.length, data, 0, most);
    } catch (MalformedInputException
        | IllegalArgumentException
        | IllegalStateException
        | IndexOutOfBoundsException _) {
      length = 0;
    }
    Damage.unless(length >= least, "its Zstandard data is damaged");
    return data;
  }

  private byte[] jpeg2000(byte[] stream, int columns, int rows, int inner) throws IOException {
    Damage.unless(type.isInteger(), "its JPEG 2000 data cannot hold floating-point samples");
    List<Samples> planes = new ArrayList<>();
    for (int[] values :
        Jpeg2000.decode(stream, columns, tags.has(TiffTag.TILE_WIDTH) ? tile()[1] : rows, inner)) {
      Samples plane = Samples.zeros(type, columns * rows);
      for (int i = 0; i < plane.count(); i++) {
        plane.set(i, values[i]);
      }
      planes.add(plane);
    }
    // Aperio's code for luma and chroma is Bio-Formats's for plain components.
    boolean chroma =
        tags.number(TiffTag.PHOTOMETRIC, 1) == 6
            || compression() == 33_003
                && String.join("", file.page(0).descriptions()).startsWith("Aperio");
    if (chroma && inner == 3 && bits == 8 && !Jpeg2000.transformsColours(stream)) {
      Rasters.toRgb(planes);
    }
    return Interleaving.joined(planes);
  }

  private byte[] jpeg(ByteBuffer packed, int columns, int inner, FormatContext context)
      throws IOException, InputException {
    // Shared tables are a stream of their own, whose end gives way to the tile's start.
    ByteBuffer tables = tags.bytes(TiffTag.JPEG_TABLES);
    byte[] stream =
        tables.hasRemaining()
            ? ByteBuffer.allocate(tables.limit() + packed.limit())
                .put(tables.limit(tables.limit() - 2))
                .put(packed.position(2))
                .array()
            : packed.array();
    Image picture =
        Jpeg.decode(
            inner == 3 && tags.number(TiffTag.PHOTOMETRIC, 1) == 2
                ? Jpeg.markedAsRgb(stream)
                : stream,
            file.path(),
            context);
    Damage.unless(
        picture.grid().shape().length(0) == columns && picture.channelCount() == inner && bits == 8,
        "a JPEG tile does not fit its page");
    return Interleaving.frame(picture, 0);
  }

  private byte[] unpack(byte[] data, int perRow, int rows, int rowBytes) {
    Samples unpacked = Samples.zeros(type, Math.multiplyExact(perRow, rows));
    for (int i = 0; i < unpacked.count(); i++) {
      long start = 8L * (i / perRow) * rowBytes + (long) (i % perRow) * bits;
      int value = 0;
      for (long bit = start; bit < start + bits; bit++) {
        value = value << 1 | data[(int) (bit >> 3)] >> 7 - (bit & 7) & 1;
      }
      unpacked.set(i, value);
    }
    return unpacked.bytes();
  }

  /** TIFF's code for unsigned, signed or floating-point numbers. */
  static int sampleFormat(PixelType type) {
    return type.isInteger() ? type.minimum() < 0 ? 2 : 1 : 3;
  }
}
