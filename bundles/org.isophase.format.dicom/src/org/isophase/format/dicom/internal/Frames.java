package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.isophase.io.Jpeg;
import org.isophase.io.Jpeg2000;
import org.isophase.io.PackBits;
import org.isophase.io.Rasters;
import org.isophase.io.Voxels;
import org.isophase.tensor.Shape;

/** Decodes the frames of one file. */
final class Frames {
  private static final String DECOMPRESS = "decompress it first, with 'gdcmconv --raw' or dcm2niix";

  private final PixelLayout layout;
  private final String syntax;
  private final String photometric;
  private final List<Lookup> tables;
  private final ByteBuffer pixels;
  private final boolean swappedWords;
  private final List<ByteBuffer> compressed;

  Frames(Dataset data) {
    layout = PixelLayout.of(data);
    syntax = data.text(Tag.TRANSFER_SYNTAX).replace(DicomFile.SYNTAX, "");
    photometric = data.text(Tag.PHOTOMETRIC);
    tables = Lookup.of(data, layout);
    pixels = data.pixels().orElseThrow(() -> new Damage("its pixels are missing"));
    swappedWords =
        pixels.order() == ByteOrder.BIG_ENDIAN
            && data.hasPixelsInWords()
            && layout.type().bytes() == 1;
    compressed =
        pixels.getInt() == -1 ? grouped(Dataset.fragments(pixels), layout.frames()) : List.of();
    if (isLumaAndChroma()
            && !(photometric.startsWith("YBR_FULL") && layout.type() == PixelType.UINT8)
        || photometric.matches("HSV|CMYK")) {
      throw new Damage(
          "its colour space " + photometric + " is not supported", "convert it to RGB");
    }
    Voxels.checkLength(
        (long) layout.planeBytes() * storedSamples() * (compressed.isEmpty() ? layout.frames() : 0),
        pixels.remaining());
  }

  /** One plane for each channel. */
  List<Samples> get(int frame, Path file, FormatContext context) throws InputException {
    List<Samples> planes = stored(frame, file, context);
    // JPEG 2000 with a transform of its own gives RGB, whatever the header calls the colours.
    if (isLumaAndChroma()
        && !(!compressed.isEmpty()
            && syntax.matches("\\.4\\.9[01]")
            && Jpeg2000.transformsColours(bytesOf(compressed.get(frame))))) {
      Rasters.toRgb(planes);
    }
    return tables.isEmpty()
        ? planes
        : tables.stream().map(table -> table.apply(planes.getFirst())).toList();
  }

  /** The same before any palette or change of colours. */
  List<Samples> stored(int frame, Path file, FormatContext context) throws InputException {
    return (compressed.isEmpty() ? plain(frame) : decode(compressed.get(frame), file, context))
        .stream().map(layout::cleaned).toList();
  }

  /** The decoders of lossy JPEG, and of JPEG 2000 with its own colour transforms, give RGB. */
  private boolean isLumaAndChroma() {
    return photometric.startsWith("YBR")
        && layout.samples() == 3
        && !photometric.matches("YBR_[IR]CT")
        && (compressed.isEmpty() || !syntax.matches("\\.4\\.5[01]"));
  }

  /** In 4:2:2, two pixels share their chroma. */
  private int storedSamples() {
    return photometric.endsWith("_422") && layout.samples() == 3 ? 2 : layout.samples();
  }

  private List<byte[]> plain(int frame) {
    int length = layout.planeBytes();
    byte[] bytes = new byte[Math.multiplyExact(length, storedSamples())];
    pixels.get(pixels.position() + frame * bytes.length, bytes);
    // A frame of an odd length begins or ends in the middle of a word.
    for (int i = 0; swappedWords && i < bytes.length; i++) {
      bytes[i] = pixels.get(pixels.position() + (frame * bytes.length + i ^ 1));
    }
    if (pixels.order() == ByteOrder.BIG_ENDIAN) {
      Interleaving.reverseEach(bytes, layout.type().bytes());
    }
    if (storedSamples() < layout.samples()) {
      List<byte[]> planes = List.of(new byte[length], new byte[length], new byte[length]);
      for (int i = 0; i < length; i++) {
        planes.get(0)[i] = bytes[i / 2 * 4 + i % 2];
        planes.get(1)[i] = bytes[i / 2 * 4 + 2];
        planes.get(2)[i] = bytes[i / 2 * 4 + 3];
      }
      return planes;
    }
    return IntStream.range(0, layout.samples())
        .mapToObj(
            i ->
                layout.planar()
                    ? Arrays.copyOfRange(bytes, i * length, (i + 1) * length)
                    : Interleaving.part(bytes, i, layout.samples(), layout.type()))
        .toList();
  }

  private List<byte[]> decode(ByteBuffer data, Path file, FormatContext context)
      throws InputException {
    byte[] bytes = bytesOf(data);
    return switch (syntax) {
      case ".5" -> runLength(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
      case ".4.57", ".4.70" ->
          new LosslessJpeg(ByteBuffer.wrap(bytes), layout)
              .decode().stream().map(layout::packed).toList();
      case ".4.90", ".4.91" ->
          Jpeg2000.decode(bytes, layout.columns(), layout.rows(), layout.samples()).stream()
              .map(layout::packed)
              .toList();
      case ".4.50", ".4.51" -> {
        if (layout.type().bytes() > 1) {
          throw new Damage("its pixels are 12-bit lossy JPEG, which cannot be decoded", DECOMPRESS);
        }
        yield baseline(
            Jpeg.decode(
                photometric.equals("RGB") ? Jpeg.markedAsRgb(bytes) : bytes, file, context));
      }
      case ".4.80", ".4.81" ->
          new JpegLs(ByteBuffer.wrap(bytes), layout).decode().stream().map(layout::packed).toList();
      case ".4.201", ".4.202", ".4.203" ->
          throw new Damage(
              "its pixels are high-throughput JPEG 2000, which cannot be decoded", DECOMPRESS);
      default ->
          throw new Damage(
              "its transfer syntax "
                  + (syntax.startsWith(".") ? DicomFile.SYNTAX : "")
                  + syntax
                  + " cannot be decoded",
              DECOMPRESS);
    };
  }

  private static byte[] bytesOf(ByteBuffer data) {
    byte[] bytes = new byte[data.remaining()];
    data.get(0, bytes);
    return bytes;
  }

  private List<byte[]> baseline(Image picture) {
    Damage.unless(
        picture.grid().shape().equals(Shape.of(layout.columns(), layout.rows()))
            && picture.channelCount() == layout.samples(),
        "its JPEG data does not fit its header");
    return picture.planes().stream().map(Samples::bytes).toList();
  }

  /** There is a segment for each byte of each sample, the highest first. */
  private List<byte[]> runLength(ByteBuffer data) {
    int width = layout.type().bytes();
    Damage.unless(
        data.getInt(0) == width * layout.samples(), "its run-length data does not fit its header");
    List<byte[]> planes = new ArrayList<>();
    for (int sample = 0; sample < layout.samples(); sample++) {
      List<Samples> bytes = new ArrayList<>();
      for (int segment = sample * width; segment < (sample + 1) * width; segment++) {
        bytes.addFirst(
            new Samples(
                PixelType.UINT8,
                PackBits.decode(
                    data.position(data.getInt(4 + 4 * segment)), layout.planeBytes() / width)));
      }
      planes.add(Interleaving.joined(bytes));
    }
    return planes;
  }

  /**
   * A frame may be cut into fragments, of which the first begins with JPEG's or JPEG 2000's start
   * marker.
   */
  private static List<ByteBuffer> grouped(List<ByteBuffer> fragments, int frames) {
    if (fragments.size() == frames) {
      return fragments;
    }
    List<List<ByteBuffer>> groups = new ArrayList<>();
    for (ByteBuffer fragment : fragments) {
      if (groups.isEmpty()
          || frames > 1
              && fragment.remaining() > 2
              && fragment.get(0) == -1
              && (fragment.get(1) == (byte) 0xd8 || fragment.get(1) == 0x4f)) {
        groups.add(new ArrayList<>());
      }
      groups.getLast().add(fragment);
    }
    Damage.unless(
        groups.size() == frames, "it holds " + groups.size() + " frames, and claims " + frames);
    return groups.stream()
        .map(
            group -> {
              ByteBuffer joined =
                  ByteBuffer.allocate(group.stream().mapToInt(ByteBuffer::remaining).sum());
              group.forEach(joined::put);
              return joined.flip();
            })
        .toList();
  }
}
