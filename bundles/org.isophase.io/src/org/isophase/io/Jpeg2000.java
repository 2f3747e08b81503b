package org.isophase.io;

import com.github.jaiimageio.jpeg2000.impl.IISRandomAccessIO;
import com.github.jaiimageio.jpeg2000.impl.J2KImageReadParamJava;
import java.awt.Point;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import jj2000.j2k.codestream.HeaderInfo;
import jj2000.j2k.codestream.reader.BitstreamReaderAgent;
import jj2000.j2k.codestream.reader.HeaderDecoder;
import jj2000.j2k.decoder.DecoderSpecs;
import jj2000.j2k.image.BlkImgDataSrc;
import jj2000.j2k.image.DataBlk;
import jj2000.j2k.image.DataBlkInt;
import jj2000.j2k.image.ImgDataConverter;
import jj2000.j2k.image.invcomptransf.InvCompTransf;
import jj2000.j2k.io.RandomAccessIO;
import jj2000.j2k.util.FacilityManager;
import jj2000.j2k.util.StreamMsgLogger;
import jj2000.j2k.wavelet.synthesis.InverseWT;

/** JPEG 2000, through the JJ2000 decoder. */
public final class Jpeg2000 {
  private static final String DAMAGED = "its JPEG 2000 data is damaged, or does not fit its header";
  private static final byte[] START = {-1, 0x4f, -1, 0x51};

  private static final short END_OF_STREAM = (short) 0xffd9;

  static {
    // The decoder would print its complaints about damaged data.
    var unheard = OutputStream.nullOutputStream();
    FacilityManager.registerMsgLogger(null, new StreamMsgLogger(unheard, unheard, 80));
  }

  private Jpeg2000() {}

  /**
   * The values of each component of a picture that must have this size. The bytes may be changed.
   */
  public static List<int[]> decode(byte[] bytes, int columns, int rows, int samples) {
    int start = start(bytes);
    check(ByteBuffer.wrap(bytes).position(start).slice(), columns, rows, samples);

    try (var in = new Bounded(new ByteArrayInputStream(bytes, start, bytes.length - start))) {
      return decode(new IISRandomAccessIO(in), columns, rows);
    } catch (IOException | RuntimeException | Error e) {
      // The decoder reports damage by every kind of throwable, plain errors included.
      throw new Damage(
          e instanceof OutOfMemoryError
              ? "its JPEG 2000 data needs more memory than Java may use"
              : DAMAGED);
    }
  }

  /**
   * Whether a stream that has been decoded has a transform of its own to RGB (ISO 15444-1, A.6.1).
   */
  public static boolean transformsColours(byte[] bytes) {
    ByteBuffer stream = ByteBuffer.wrap(bytes);
    int at = start(bytes) + 2;
    while (stream.getChar(at) != 0xff52) {
      at += 2 + stream.getChar(at + 2);
    }
    return stream.get(at + 8) != 0;
  }

  /** The stream may be wrapped in the boxes of a JP2 file. */
  private static int start(byte[] bytes) {
    int start =
        new String(bytes, StandardCharsets.ISO_8859_1)
            .indexOf(new String(START, StandardCharsets.ISO_8859_1));
    Damage.unless(start >= 0, DAMAGED);
    return start;
  }

  /** The decoder's own stages, since its ImageIO reader cannot do subsampled chroma. */
  private static List<int[]> decode(RandomAccessIO in, int columns, int rows) throws IOException {
    var settings = new J2KImageReadParamJava();
    var info = new HeaderInfo();
    var header = new HeaderDecoder(in, settings, info);
    DecoderSpecs specs = header.getDecoderSpecs();
    int[] depths =
        IntStream.range(0, header.getNumComps()).map(header::getOriginalBitDepth).toArray();
    var packets = BitstreamReaderAgent.createInstance(in, header, settings, specs, false, info);
    var coefficients =
        header.createROIDeScaler(header.createEntropyDecoder(packets, settings), settings, specs);
    InverseWT wavelet =
        InverseWT.createInstance(header.createDequantizer(coefficients, depths, specs), specs);
    wavelet.setImgResLevel(packets.getImgRes());
    var picture = new InvCompTransf(new ImgDataConverter(wavelet, 0), specs, depths);
    List<int[]> planes =
        Stream.generate(() -> new int[columns * rows]).limit(depths.length).toList();
    Point tiles = picture.getNumTiles(new Point());
    for (int tile = 0; tile < tiles.x * tiles.y; tile++) {
      picture.setTile(tile % tiles.x, tile / tiles.x);
      for (int c = 0; c < depths.length; c++) {
        copyTile(picture, c, header.isOriginalSigned(c), planes.get(c), columns);
      }
    }
    return planes;
  }

  private static void copyTile(
      BlkImgDataSrc picture, int component, boolean signed, int[] plane, int columns) {
    int tile = picture.getTileIdx();
    DataBlk block =
        picture.getInternCompData(
            new DataBlkInt(
                0,
                0,
                picture.getTileCompWidth(tile, component),
                picture.getTileCompHeight(tile, component)),
            component);
    int[] values = (int[]) block.getData();
    int half = 1 << picture.getNomRangeBits(component) - 1;
    int across = picture.getCompSubsX(component);
    int down = picture.getCompSubsY(component);
    int left = picture.getCompULX(component) * across;
    int top = picture.getCompULY(component) * down;
    for (int y = 0; y < Math.min(block.h * down, plane.length / columns - top); y++) {
      for (int x = 0; x < Math.min(block.w * across, columns - left); x++) {
        int value = values[block.offset + y / down * block.scanw + x / across];
        plane[(top + y) * columns + left + x] =
            Math.clamp(value, -half, half - 1) + (signed ? 0 : half);
      }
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
