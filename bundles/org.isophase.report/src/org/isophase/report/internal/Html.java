package org.isophase.report.internal;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Text that is safe to put into a page. */
public final class Html {
  private static final Pattern NEEDLESS_ZEROS = Pattern.compile("(?:(\\.\\d*[1-9])|\\.)0*(?=E|$)");

  /** ImageIO's name for zlib's level 1. */
  private static final float QUICKEST_COMPRESSION = 0.85f;

  private Html() {}

  /** The text, for an element or a quoted attribute. */
  public static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** An element that holds a text. */
  public static String element(String tag, String text) {
    return "<" + tag + ">" + escaped(text) + "</" + tag + ">";
  }

  /** A number to three digits, or whole if it has more. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    if (Math.abs(value) >= 1000 && Math.abs(value) < 1e9) {
      return Long.toString(Math.round(value));
    }
    // BigDecimal would do, but takes longer to start than a page takes to write.
    double size = value == 0 ? 1 : Math.abs(value);
    String text =
        size < 1e-6 || size >= 1e9
            ? String.format(Locale.ROOT, "%.2E", value).replace("E-0", "E-").replace("E+0", "E+")
            : String.format(
                Locale.ROOT,
                "%." + (3 - (int) Math.floor(Math.log10(size) + 1)) + "f",
                value + 0.0);
    return NEEDLESS_ZEROS.matcher(text).replaceFirst("$1");
  }

  /** A PNG as a data URI, from one grey or three colour bytes for each pixel, row by row. */
  static String dataUri(byte[] pixels, int width, int height) {
    int type =
        pixels.length == width * height
            ? BufferedImage.TYPE_BYTE_GRAY
            : BufferedImage.TYPE_3BYTE_BGR;
    var picture = new BufferedImage(width, height, type);
    picture.getRaster().setDataElements(0, 0, width, height, pixels);
    var file = new ByteArrayOutputStream();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam quickly = writer.getDefaultWriteParam();
    quickly.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    quickly.setCompressionQuality(QUICKEST_COMPRESSION);
    try (var out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(picture, null, null), quickly);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
  }

  /** The page's styles. */
  public static String styleSheet() {
    try (InputStream in = Html.class.getResourceAsStream("report.css")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
