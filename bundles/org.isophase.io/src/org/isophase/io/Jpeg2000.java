package org.isophase.io;

import com.github.jaiimageio.jpeg2000.impl.J2KImageReader;
import com.github.jaiimageio.jpeg2000.impl.J2KImageReaderSpi;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** JPEG 2000, through the JJ2000 decoder. */
public final class Jpeg2000 {
  private static final String DAMAGED = "its JPEG 2000 data is damaged, or does not fit its header";
  private static final byte[] START = {-1, 0x4f, -1, 0x51};

  private static final short END_OF_STREAM = (short) 0xffd9;

  private Jpeg2000() {}

  /**
   * The values of each component of a picture that must have this size. The bytes may be changed.
   */
  public static List<int[]> decode(byte[] bytes, int columns, int rows, int samples) {
    int start =
        new String(bytes, StandardCharsets.ISO_8859_1)
            .indexOf(new String(START, StandardCharsets.ISO_8859_1));
    Damage.unless(start >= 0, DAMAGED);
    check(ByteBuffer.wrap(bytes).position(start).slice(), columns, rows, samples);
    J2KImageReader reader = new J2KImageReader(new J2KImageReaderSpi());
    try (var in = new Bounded(new ByteArrayInputStream(bytes, start, bytes.length - start))) {
      reader.setInput(in, true, true);
      Raster raster = reader.readRaster(0, reader.getDefaultReadParam());
      return IntStream.range(0, samples)
          .mapToObj(
              band ->
                  raster.getSamples(
                      raster.getMinX(),
                      raster.getMinY(),
                      columns,
                      rows,
                      band,
                      new int[columns * rows]))
          .toList();
    } catch (IOException | RuntimeException | Error e) {
      // The decoder reports damage by every kind of throwable, plain errors included.
      throw new Damage(
          e instanceof OutOfMemoryError
              ? "its JPEG 2000 data needs more memory than Java may use"
              : DAMAGED);
    }
  }

  /**
   * The decoder allocates whatever the stream claims, and passes off a cut one as a blurred
   * picture.
   */
  private static void check(ByteBuffer stream, int columns, int rows, int samples) {
    long tiles =
        Math.ceilDiv(columns, Math.max(1, stream.getInt(24)))
            * (long) Math.ceilDiv(rows, Math.max(1, stream.getInt(28)));
    Damage.unless(
        stream.getInt(8) == columns
            && stream.getInt(12) == rows
            && stream.getLong(16) == 0
            && stream.getLong(32) == 0
            && tiles <= stream.limit() / 14
            && stream.getShort(40) == samples,
        DAMAGED);
    countTileParts(stream, checkMarkers(stream));
    int end = stream.limit() - 2;
    Damage.unless(
        IntStream.rangeClosed(Math.max(0, end - 8), end)
            .anyMatch(at -> stream.getShort(at) == END_OF_STREAM),
        DAMAGED);
  }

  /**
   * It never ends on two full bytes in a tile's data, which the standard forbids, nor on cut packet
   * headers that are kept apart.
   *
   * @return where the parts of tiles begin
   */
  private static List<Integer> checkMarkers(ByteBuffer stream) {
    List<Integer> parts = new ArrayList<>();
    int nextTile = 0;
    for (int at = 2; at < stream.limit() - 4 && stream.getShort(at) != END_OF_STREAM; ) {
      int marker = stream.getShort(at) & 0xffff;
      Damage.unless(marker >= 0xff00 && marker != 0xff60 && marker != 0xff61, DAMAGED);
      nextTile =
          marker != 0xff90
              ? nextTile
              : stream.getInt(at + 6) == 0 ? stream.limit() : at + stream.getInt(at + 6);
      int next = marker == 0xff93 ? nextTile : at + 2 + (stream.getShort(at + 2) & 0xffff);
      Damage.unless(next > at, DAMAGED);
      for (int i = at;
          marker == 0xff93 && i < Math.min(next, stream.limit()) - 1;
          i += stream.getShort(i) == (short) 0xff91 ? 6 : 1) {
        Damage.unless(stream.getShort(i) != -1, DAMAGED);
      }
      if (marker == 0xff90) {
        parts.add(at);
      }
      at = next;
    }
    return parts;
  }

  /** Some encoders state too few parts for a tile, and the decoder would leave out the finest. */
  private static void countTileParts(ByteBuffer stream, List<Integer> parts) {
    for (List<Integer> tile :
        parts.stream().collect(Collectors.groupingBy(at -> stream.getChar(at + 4))).values()) {
      for (int at : tile) {
        Damage.unless((stream.get(at + 11) & 255) <= tile.size() && tile.size() < 256, DAMAGED);
        stream.put(at + 11, (byte) tile.size());
      }
    }
  }

  /** The decoder would take the end of a stream for an endless run of set bits. */
  private static final class Bounded extends MemoryCacheImageInputStream {
    Bounded(InputStream bytes) {
      super(bytes);
    }

    @Override
    public int read() throws IOException {
      int next = super.read();
      Damage.unless(next >= 0, DAMAGED);
      return next;
    }
  }
}
