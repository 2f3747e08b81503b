package org.isophase.format.jpeg.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Jpeg;
import org.isophase.io.NamedFormat;
import org.isophase.io.Rasters;
import org.osgi.service.component.annotations.Component;

/** JPEG. As in ITK and ImageJ, pixels stay in their stored order, whatever a camera's tag says. */
@Component(name = "org.isophase.format.jpeg")
public final class JpegFormat extends NamedFormat implements ImageFormat {
  private static final int ORIENTATION = 274;

  /** Makes the service. */
  public JpegFormat() {
    super("JPEG", ".jpg", ".jpeg");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, 3), new byte[] {-1, (byte) 0xd8, -1});
  }

  @Override
  public Image read(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), 1, PixelType.UINT8);
    return Damage.guard(
        file,
        () -> {
          byte[] bytes = Files.readAllBytes(file);
          Image image = Jpeg.decode(bytes, file, context);
          warnOfMarkers(ByteBuffer.wrap(bytes), text -> context.warn(file, text));
          return image;
        });
  }

  /** The application markers come first, each with its length and its name. */
  private static void warnOfMarkers(ByteBuffer in, Consumer<String> warnings) {
    for (int at = 2;
        (in.getShort(at) & 0xfff0) == 0xffe0;
        at += 2 + Short.toUnsignedInt(in.getShort(at + 2))) {
      ByteBuffer data = in.slice(at + 4, Math.max(0, Short.toUnsignedInt(in.getShort(at + 2)) - 2));
      String name =
          data.limit() < 14 ? "" : StandardCharsets.US_ASCII.decode(data.slice(0, 4)).toString();
      if (name.equals("JFIF")
          && Rasters.isPixelSize(
              data.getChar(8),
              data.getChar(10),
              data.get(7) == 1 ? 25.4 : data.get(7) == 2 ? 10 : 0)) {
        warnings.accept(Rasters.SIZE_IGNORED);
      } else if (name.equals("Exif") && isTurned(data.position(6).slice())) {
        warnings.accept("it asks to be shown turned or mirrored, and is read as it is stored");
      }
    }
  }

  /** Exif is a TIFF directory. A broken one is no reason to refuse the picture. */
  private static boolean isTurned(ByteBuffer exif) {
    exif.order(exif.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int first = Math.clamp(exif.getInt(4), 0, exif.limit() - 2);
    return IntStream.range(0, exif.getChar(first))
        .map(entry -> first + 2 + 12 * entry)
        .anyMatch(
            at ->
                at + 12 <= exif.limit()
                    && exif.getChar(at) == ORIENTATION
                    && exif.getChar(at + 8) > 1);
  }
}
