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
import org.isophase.io.PackBits;
import org.isophase.io.Voxels;
import org.isophase.tensor.Shape;

/** Decodes the frames of one file. */
final class Frames {
  private static final String DECOMPRESS = "decompress it first, with 'gdcmconv --raw' or dcm2niix";

  private final PixelLayout layout;
  private final String syntax;
  private final String photometric;
  private final ByteBuffer pixels;
  private final List<ByteBuffer> compressed;

  Frames(Dataset data) {
    layout = PixelLayout.of(data);
    syntax = data.text(Tag.TRANSFER_SYNTAX).replace(DicomFile.SYNTAX, "");
    photometric = data.text(Tag.PHOTOMETRIC);
    pixels = data.bytes(Tag.PIXEL_DATA).orElseThrow(() -> new Damage("its pixels are missing"));
    compressed =
        pixels.getInt() == -1 ? grouped(Dataset.fragments(pixels), layout.frames()) : List.of();
    if (compressed.isEmpty() || syntax.matches("\\.5|\\.4\\.(57|70)")) {
      if (photometric.startsWith("YBR")) {
        throw new Damage(
            "its colour space " + photometric + " is not supported", "convert it to RGB");
      }
    }
    if (photometric.startsWith("PALETTE")) {
      throw new Damage(
          "its colours come from a palette, which is not supported",
          "convert it with 'gdcmconv --apply-lut'");
    }
    Voxels.checkLength(
        (long) layout.planeBytes()
            * layout.samples()
            * (compressed.isEmpty() ? layout.frames() : 0),
        pixels.remaining());
  }

  /** One plane for each sample. */
  List<Samples> get(int frame, Path file, FormatContext context) throws InputException {
    List<byte[]> planes =
        compressed.isEmpty() ? plain(frame) : decode(compressed.get(frame), file, context);
    return planes.stream().map(layout::cleaned).toList();
  }

  private List<byte[]> plain(int frame) {
    int length = layout.planeBytes();
    byte[] bytes = new byte[length * layout.samples()];
    pixels.get(pixels.position() + frame * bytes.length, bytes);
    if (pixels.order() == ByteOrder.BIG_ENDIAN) {
      Interleaving.reverseEach(bytes, layout.type().bytes());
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
    byte[] bytes = new byte[data.remaining()];
    data.get(0, bytes);
    return switch (syntax) {
      case ".5" -> runLength(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
      case ".4.57", ".4.70" ->
          new LosslessJpeg(ByteBuffer.wrap(bytes), layout)
              .decode().stream().map(layout::packed).toList();
      case ".4.90", ".4.91" -> Jpeg2000.decode(bytes, layout).stream().map(layout::packed).toList();
      case ".4.50" -> baseline(Jpeg.decode(bytes, file, context));
      case ".4.80", ".4.81" ->
          throw new Damage("its pixels are JPEG-LS, which cannot be decoded", DECOMPRESS);
      case ".4.51" ->
          throw new Damage("its pixels are 12-bit lossy JPEG, which cannot be decoded", DECOMPRESS);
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

  private List<byte[]> baseline(Image picture) {
    Damage.unless(
        picture.grid().shape().equals(Shape.of(layout.columns(), layout.rows()))
            && picture.channelCount() == layout.samples()
            && layout.type().bytes() == 1,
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
