package org.isophase.format.png.internal;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Gzip;
import org.isophase.io.NamedFormat;
import org.isophase.io.Rasters;
import org.osgi.service.component.annotations.Component;

/** PNG at 1 to 16 bits. As in ITK, x runs along a row, y down the rows, and a pixel is one unit. */
@Component(name = "org.isophase.format.png")
public final class PngFormat extends NamedFormat implements ImageFormat {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};

  /** A byte holds at most eight pixels. */
  private static final int MOST_PIXELS_PER_BYTE = 8 * Gzip.GREATEST_RATIO;

  /** Makes the service. */
  public PngFormat() {
    super("PNG", ".png");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, SIGNATURE.length), SIGNATURE);
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), 1, PixelType.UINT8);
    return Damage.guard(file, () -> decode(Files.readAllBytes(file), file, context));
  }

  private Image decode(byte[] bytes, Path file, FormatContext context)
      throws InputException, IOException {
    checkChunks(file, bytes, context);
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    try (var in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      reader.setInput(in, true, true);
      double pixels = (double) reader.getWidth(0) * reader.getHeight(0);

      if (pixels > (double) bytes.length * MOST_PIXELS_PER_BYTE) {
        throw new Damage("its header claims more pixels than the file can hold");
      }
      context.checkSize(file, pixels, 2, PixelType.UINT16);
      return Rasters.toImage(reader.read(0));
    } catch (Damage e) {
      throw e;
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new Damage("the PNG data is damaged (" + e.getMessage() + ")");
    } finally {
      reader.dispose();
    }
  }

  @Override
  public Optional<String> whyNotWritable(Image image) {
    Grid grid = image.grid();
    if (grid.dimension() != 2 || image.frames() > 1) {
      return Optional.of("PNG holds a single two-dimensional picture");
    }
    if (image.type() != PixelType.UINT8 && image.type() != PixelType.UINT16
        || image.isScaled()
        || !Rasters.BY_BANDS.contains(image.channels())) {
      return Optional.of(
          "PNG holds only unscaled grey or colour values of 8 or 16 bits without a sign");
    }
    return grid.coincidesWith(Grid.of(grid.shape().lengths()))
        ? Optional.empty()
        : Optional.of("PNG would lose the image's spacing and position");
  }

  @Override
  public void write(Image image, Path file, FormatContext context) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file));
        var cached = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(Rasters.toPicture(image), "png", cached);
    }
  }

  /** What a chunk says of geometry or order that is not followed. */
  private static Optional<String> ignored(String type, ByteBuffer data) {
    boolean sized =
        switch (type) {
          // ITK writes its spacing here, even if that is 1.
          case "sCAL" ->
              !StandardCharsets.US_ASCII.decode(data).toString().matches("(?s).1\\.?0*\0001\\.?0*");
          case "pHYs" ->
              data.limit() == 9
                  && Rasters.isPixelSize(
                      data.getInt(0), data.getInt(4), data.get(8) == 1 ? 1000 : 0);
          default -> false;
        };
    return sized
        ? Optional.of(Rasters.SIZE_IGNORED)
        : Optional.of("it is animated, and only its first picture is read")
            .filter(_ -> type.equals("acTL"));
  }

  /** The JDK's decoder ignores checksums, and would pass damaged pixels on. */
  private void checkChunks(Path file, byte[] bytes, FormatContext context) throws EOFException {
    if (!recognises(file, bytes)) {
      throw new Damage(
          "it is not a PNG file, whatever its name says",
          "convert the image to PNG, or give the right file");
    }
    ByteBuffer chunks = ByteBuffer.wrap(bytes);
    for (int at = SIGNATURE.length; at + 12 <= bytes.length; at += 12 + chunks.getInt(at)) {
      int length = chunks.getInt(at);
      if (length < 0 || length > bytes.length - at - 12) {
        break;
      }
      String type = new String(bytes, at + 4, 4, StandardCharsets.US_ASCII);
      CRC32 checksum = new CRC32();
      checksum.update(bytes, at + 4, length + 4);
      if (Character.isUpperCase(type.charAt(0))
          && (int) checksum.getValue() != chunks.getInt(at + 8 + length)) {
        throw new Damage("the PNG data is damaged (wrong checksum)");
      }
      ignored(type, chunks.slice(at + 8, length)).ifPresent(text -> context.warn(file, text));
      if (type.equals("IEND")) {
        return;
      }
    }
    throw new EOFException();
  }
}
