package org.isophase.format.jpeg.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.isophase.api.format.FormatContext;
import org.isophase.image.Image;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JpegFormatTest {
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  /** A grey picture of 16 by 8, with a marker in place of the JDK's own first one. */
  private Image read(String marker) throws Exception {
    BufferedImage picture = new BufferedImage(16, 8, BufferedImage.TYPE_BYTE_GRAY);
    picture
        .getRaster()
        .setSamples(8, 0, 8, 8, 0, IntStream.generate(() -> 200).limit(64).toArray());
    var plain = new ByteArrayOutputStream();
    ImageIO.write(picture, "jpeg", plain);
    String hex = "ffd8" + marker + HexFormat.of().formatHex(plain.toByteArray()).substring(40);
    return new JpegFormat()
        .read(Files.write(folder.resolve("a.jpg"), HexFormat.of().parseHex(hex)), context);
  }

  @ParameterizedTest
  @CsvSource({
    "ffe000104a46494600010101012c012c0000, ''",
    "ffe000104a46494600010102271027100000, pixel size",
    "ffe1001e4578696600004d4d002a000000080001011200030000000100010000, ''",
    "ffe1001e4578696600004d4d002a000000080001011200030000000100060000, turned"
  })
  void pixelsStayAsStoredAndWhatIsIgnoredIsNamed(String marker, String words) throws Exception {
    Image image = read(marker);
    assertEquals(Shape.of(16, 8), image.grid().shape());
    assertEquals(200, image.plane(0, 0).get(12), 2);
    assertEquals(words.isEmpty(), warnings.isEmpty());
    assertTrue(warnings.toString().contains(words));
  }
}
