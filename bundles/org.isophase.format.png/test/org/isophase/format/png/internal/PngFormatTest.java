package org.isophase.format.png.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files are put together here from the specification, not by the JDK's encoder. */
class PngFormatTest {
  private final PngFormat format = new PngFormat();
  private final FormatContext context = new FormatContext(Workers.SERIAL);

  @TempDir Path folder;

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk =
        ByteBuffer.allocate(12 + data.length)
            .putInt(data.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }

  private static byte[] png(
      int width, int height, int bits, int colourType, String palette, String rows)
      throws IOException {
    var file = new ByteArrayOutputStream();
    file.writeBytes(HexFormat.of().parseHex("89504e470d0a1a0a"));
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(width)
            .putInt(height)
            .put((byte) bits)
            .put((byte) colourType)
            .array());
    if (palette != null) {
      chunk(file, "PLTE", HexFormat.of().parseHex(palette));
    }
    var deflated = new ByteArrayOutputStream();
    try (var out = new DeflaterOutputStream(deflated)) {
      out.write(HexFormat.of().parseHex(rows));
    }
    chunk(file, "IDAT", deflated.toByteArray());
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private Image read(byte[] bytes) throws IOException, InputException {
    return format.read(Files.write(folder.resolve("in.png"), bytes), context);
  }

  @ParameterizedTest
  @CsvSource({
    "8, 0, , 000780, GREY, 128",
    "16, 0, , 0000079c40, GREY, 40000",
    "1, 0, , 0040, GREY, 255",
    "8, 3, 303030101010ff0000, 000100, GREY, 48",
    "8, 3, ff0000101010, 000100, RGB, 76.245",
    "8, 4, , 0007ff8010, GREY_ALPHA, 128",
    "16, 2, , 00000000000000000003e80000, RGB, 587",
    "8, 6, , 000000000000006480, RGBA, 11.4"
  })
  void readsAndWritesEveryColourType(
      int bits, int colourType, String palette, String rows, Channels channels, float second)
      throws Exception {
    Image image = read(png(2, 1, bits, colourType, palette, rows));
    format.write(image, folder.resolve("out.png"), context);
    for (Image each : List.of(image, format.read(folder.resolve("out.png"), context))) {
      assertEquals(channels, each.channels());
      assertEquals(second, each.brightness(0, Workers.SERIAL).values()[1], 1e-3);
    }
  }

  @Test
  void cutDamagedAndAbsurdFilesAreRefused() throws Exception {
    byte[] whole = png(2, 1, 8, 0, null, "000780");
    for (int at = 0; at < whole.length; at++) {
      byte[] cut = Arrays.copyOf(whole, at);
      byte[] damaged = whole.clone();
      damaged[at] ^= 4;
      assertThrows(InputException.class, () -> read(cut));
      assertThrows(InputException.class, () -> read(damaged));
    }
    for (int side : new int[] {0, 50, 10_000, Integer.MAX_VALUE}) {
      assertThrows(InputException.class, () -> read(png(side, side, 8, 0, null, "000780")));
    }
  }

  @Test
  void imagesThatWouldLoseSomethingAreNotWritten() throws Exception {
    Image image = read(png(2, 1, 8, 0, null, "000780"));
    assertEquals(Optional.empty(), format.whyNotWritable(image));
    assertTrue(format.whyNotWritable(image.withScaling(2, 0)).isPresent());
    assertTrue(
        format
            .whyNotWritable(image.on(image.grid().moved(AffineTransform.scaling(2, 2))))
            .isPresent());
  }

  @Test
  void aFewColoursFromAPaletteAreLabels(@TempDir Path place) throws Exception {
    var picture = new BufferedImage(2, 1, BufferedImage.TYPE_BYTE_INDEXED);
    picture.setRGB(1, 0, 0xffff0000);
    ImageIO.write(picture, "png", place.resolve("a.png").toFile());
    assertEquals(
        Meaning.APPARENT_LABELS,
        new PngFormat().read(place.resolve("a.png"), new FormatContext(Workers.SERIAL)).meaning());
  }
}
