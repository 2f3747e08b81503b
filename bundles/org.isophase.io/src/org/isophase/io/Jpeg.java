package org.isophase.io;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;

/** Ordinary lossy JPEG, through the JDK. */
public final class Jpeg {
  /** A block of 64 pixels takes at least one bit. */
  private static final int MOST_PIXELS_PER_BYTE = 512;

  private static final short START_OF_SCAN = (short) 0xffda;
  private static final short JFIF = (short) 0xffe0;
  private static final short ADOBE = (short) 0xffee;

  private Jpeg() {}

  /**
   * A stream whose container says that it holds RGB. Unless a marker of its own says otherwise, it
   * gets Adobe's, without which the decoder would take it for luma and chroma.
   */
  public static byte[] markedAsRgb(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    for (int at = 2;
        in.getShort(at) != START_OF_SCAN;
        at += 2 + Short.toUnsignedInt(in.getShort(at + 2))) {
      if (in.get(at) != -1 || in.getShort(at) == JFIF || in.getShort(at) == ADOBE) {
        return bytes;
      }
    }
    return ByteBuffer.allocate(bytes.length + 16)
        .put(bytes, 0, 2)
        .putShort(ADOBE)
        .putShort((short) 14)
        .put("Adobe\0d\0\0\0\0\0".getBytes(StandardCharsets.US_ASCII))
        .put(bytes, 2, bytes.length - 2)
        .array();
  }

  /** Decodes a picture to grey or RGB. */
  public static Image decode(byte[] bytes, Path file, FormatContext context) throws InputException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    // The JDK would fill what is missing with grey, and only warn.
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((_, warning) -> warnings.add(String.valueOf(warning)));
    try (var in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      reader.setInput(in, true, true);
      double pixels = (double) reader.getWidth(0) * reader.getHeight(0);

      Damage.unless(
          pixels <= (double) bytes.length * MOST_PIXELS_PER_BYTE,
          "its header claims more pixels than the file can hold");
      context.checkSize(file, pixels, 6, PixelType.UINT8);
      BufferedImage picture = reader.read(0);
      Damage.unless(
          warnings.stream()
              .noneMatch(
                  text -> text.matches("(?i).*(premature|truncated|bad huffman|instead of).*")),
          "the JPEG data is damaged or cut off");
      if (picture.getRaster().getNumBands() == 4) {
        throw new Damage("its colours are CMYK", "save it as RGB");
      }
      return Rasters.toImage(picture);
    } catch (IOException | java.awt.color.CMMException e) {
      throw new Damage(
          "the JPEG data is damaged, or of a kind that is not supported (" + e.getMessage() + ")");
    } finally {
      reader.dispose();
    }
  }
}
