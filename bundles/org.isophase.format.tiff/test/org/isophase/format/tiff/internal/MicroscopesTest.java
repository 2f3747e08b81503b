package org.isophase.format.tiff.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MicroscopesTest extends TiffCase {
  @ParameterizedTest
  @CsvSource({"5, 1 2 3", "0, 1|2|3"})
  void metaMorphStackIsDepthOrTime(int step, String expected) throws Exception {
    Tiff tiff = new Tiff().page(4, 1, 2, 3);
    tiff.tag(
        33_629, 5, 3, tiff.ints(step, 2, 9, 0, 0, 0, step, 2, 9, 400, 0, 0, step, 2, 9, 800, 0, 0));
    int unit = tiff.ints(3, 'u' | 'm' << 8);
    tiff.tag(33_628, 4, 4, tiff.ints(3, 1, 4, tiff.ints(1, 4), 5, tiff.ints(1, 2), 6, unit));
    Image image = read(tiff);
    assertEquals(expected, values(image));
    assertMicrometres(image, Arrays.copyOf(new double[] {0.25, 0.5, 2.5}, step > 0 ? 3 : 2));
    assertEquals(step > 0 ? 1 : 0.4, image.frameSeconds(), 1e-9);
    assertWarned("");
  }

  @Test
  void metaSeriesHasItsCalibrationAndStage() throws Exception {
    String properties =
        Stream.of(
                "spatial-calibration-state on",
                "spatial-calibration-units um",
                "spatial-calibration-x 0.3",
                "spatial-calibration-y 0.6",
                "stage-position-x 1500",
                "stage-position-y -20")
            .map(
                pair ->
                    String.format(
                        Locale.ROOT,
                        "<prop id=\"%s\" type=\"any\" value=\"%s\"/>",
                        (Object[]) pair.split(" ")))
            .collect(Collectors.joining());
    assertMicrometres(
        read(Tiff.counting(1).described("<MetaData>" + properties + "</MetaData>")), 0.3, 0.6);
    assertArrayEquals(
        new double[] {1.5, -0.02},
        FORMAT.positions(folder.resolve("a.tif"), context).getFirst().stage().orElseThrow(),
        1e-12);
  }

  @Test
  void lsmHasSlicesFramesAndTiles() throws Exception {
    Tiff tiff = new Tiff();
    IntStream.range(0, 8).forEach(value -> tiff.page(4, value).page(2, 99).reduced());
    ByteBuffer tiles =
        ByteBuffer.allocate(52).order(ByteOrder.LITTLE_ENDIAN).putInt(2).putDouble(28, 4e-4);
    ByteBuffer info = ByteBuffer.allocate(400).order(ByteOrder.LITTLE_ENDIAN);
    info.putInt(4, 400).putInt(16, 2).putInt(24, 2).putShort(88, (short) 6).putDouble(112, 30);
    info.putDouble(40, 2e-7)
        .putDouble(48, 3e-7)
        .putDouble(56, 1e-6)
        .putInt(268, 2)
        .putInt(336, tiff.blob(tiles.array()));
    Path file = tiff.tag(34_412, 1, 400, tiff.blob(info.array())).write(folder.resolve("a.lsm"));
    Image image = FORMAT.read(file, context.atPosition(1));
    assertEquals("4 5|6 7", values(image));
    assertMicrometres(image, 0.2, 0.3, 1);
    assertEquals(30, image.frameSeconds());
    assertArrayEquals(
        new double[] {0.4, 0, 0},
        FORMAT.positions(file, context).get(1).stage().orElseThrow(),
        1e-12);
  }

  @Test
  void fluoViewNamesItsAxes() throws Exception {
    ByteBuffer header = ByteBuffer.allocate(1284).order(ByteOrder.LITTLE_ENDIAN);
    List<String> names = List.of("X", "Y", "Z", "Ch");
    for (int axis = 0; axis < names.size(); axis++) {
      int at = 284 + 100 * axis;
      header
          .put(at, names.get(axis).getBytes(StandardCharsets.US_ASCII))
          .putInt(at + 16, axis < 2 ? 4 : 2);
      header.putDouble(at + 28, axis + 1).put(at + 36, new byte[] {(byte) 0xb5, 'm'});
    }
    Tiff tiff = Tiff.counting(4);
    Image image = read(tiff.tag(34_361, 1, 1284, tiff.blob(header.array())));
    assertEquals("0 1/2 3", values(image));
    assertMicrometres(image, 1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "1, false, 0|2|4|6|8|10/1|3|5|7|9|11",
    "2, false, 0 6|2 8|4 10/1 7|3 9|5 11",
    "2, true, 0 2|6 8/1 3|7 9"
  })
  void scanImagesChannelsTakeTurns(int slices, boolean fast, String expected) throws Exception {
    String settings =
        """
        SI.hChannels.channelSave = [1;3]
        SI.hFastZ.enable = %s
        SI.hStackManager.actualNumSlices = %d
        SI.hStackManager.numFramesPerVolumeWithFlyback = 3
        """;
    assertEquals(
        expected,
        values(
            read(Tiff.counting(12).text(305, String.format(Locale.ROOT, settings, fast, slices)))));
  }

  @ParameterizedTest
  @CsvSource({
    "270, 'Aperio Image Library|AppMag = 20|MPP = 0.5|'",
    "34682, 'PixelWidth=5e-007 PixelHeight=5e-007'"
  })
  void slideScannersAndElectronMicroscopesGiveAPixelSize(int tag, String text) throws Exception {
    assertMicrometres(read(Tiff.counting(1).text(tag, text)), 0.5, 0.5);
  }
}
