package org.isophase.format.tiff.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffFormatTest extends TiffCase {
  @ParameterizedTest
  @CsvSource({
    "czt, 0 2|4 6/1 3|5 7", "ctz, 0 4|2 6/1 5|3 7", "zct, 0 1|4 5/2 3|6 7",
    "ztc, 0 1|2 3/4 5|6 7", "tcz, 0 4|1 5/2 6|3 7", "xytzc, 0 2|1 3/4 6|5 7"
  })
  void imageJsOrderIsFollowed(String order, String expected) throws Exception {
    assertEquals(
        expected,
        values(
            read(
                Tiff.counting(8)
                    .described("ImageJ=1.5\nchannels=2\nslices=2\nframes=2\norder=" + order))));
    assertWarned("");
  }

  @ParameterizedTest
  @CsvSource({
    "um, 3, 40000, ''",
    "um, 1, 4, ''",
    "micron, 3, 4, ''",
    "micron, 3, 40000, centimetres"
  })
  void imageJsUnitMeetsTheTags(String unit, int code, double perUnit, String warning)
      throws Exception {
    assertMicrometres(
        read(
            Tiff.counting(2)
                .resolution(perUnit, perUnit / 2, code)
                .described("ImageJ=1.5\nslices=2\nspacing=-3\nunit=" + unit)),
        0.25,
        0.5,
        3);
    assertWarned(warning);
  }

  @Test
  void imageJsOriginIsAPixel() throws Exception {
    Image image =
        read(
            Tiff.counting(1)
                .resolution(2, 2, 1)
                .described("ImageJ=1.5\nunit=mm\nxorigin=3\nyorigin=-1"));
    assertArrayEquals(new double[] {-1.5, 0.5}, image.grid().indexToPhysical().offset(), 1e-12);
  }

  @Test
  void hyperstackThatDoesNotAddUpIsAPlainStack() throws Exception {
    assertEquals(
        "0 1 2", values(read(Tiff.counting(3).described("ImageJ=1.5\nchannels=2\nslices=2"))));
    assertWarned("do not make up");
  }

  @Test
  void hugeImageJStackHasOneDirectory() throws Exception {
    assertEquals(
        "5 6 7", values(read(new Tiff().page(4, 5, 6, 7).described("ImageJ=1.5\nimages=3"))));
  }

  @ParameterizedTest
  @CsvSource({"2, 6350, 4", "2, 254, 100", "3, 5000, 2", "4, 250, 4", "5, 8, 0.125"})
  void resolutionIsAPixelSize(int unit, double perUnit, double micrometres) throws Exception {
    assertMicrometres(
        read(Tiff.counting(1).resolution(perUnit, perUnit, unit)), micrometres, micrometres);
    assertWarned("");
  }

  @ParameterizedTest
  @CsvSource({"2, 72, ''", "3, 28.35, ''", "1, 1, ''", "2, 300, printing", "1, 2.5, no unit"})
  void resolutionOfScreenOrPrintIsNone(int unit, double perUnit, String warning) throws Exception {
    assertFalse(read(Tiff.counting(1).resolution(perUnit, perUnit, unit)).isPhysical());
    assertWarned(warning);
  }

  @Test
  void guessedDepthIsNamed() throws Exception {
    assertMicrometres(read(Tiff.counting(2).resolution(5000, 5000, 3)), 2, 2, 2);
    assertWarned("no distance between its slices");
  }

  @ParameterizedTest
  @CsvSource({
    "'2, 3', TZYX, 0 1 2|3 4 5, ''",
    "'2, 3', ZTYX, 0 3|1 4|2 5, ''",
    "'3, 1, 2', TZCYX, 0|2|4/1|3|5, ''",
    "6, TYX, 0|1|2|3|4|5, ''",
    "6, '', 0 1 2 3 4 5, ''",
    "'2, 3', '', 0 1 2|3 4 5, TZYX",
    "'2, 3', RZYX, 0 1 2, 2 positions"
  })
  void tifffilesAxesAreFollowed(String shape, String axes, String expected, String warning)
      throws Exception {
    assertEquals(
        expected,
        values(
            read(
                Tiff.counting(6)
                    .described("{\"shape\": [" + shape + ", 4, 4], \"axes\": \"" + axes + "\"}"))));
    assertWarned(warning);
  }

  @Test
  void channelsAlongTheRowsOfAPageAreRefused() {
    Tiff tiff = Tiff.counting(6).described("{\"shape\": [6, 4, 4], \"axes\": \"YXC\"}");
    assertTrue(assertThrows(InputException.class, () -> read(tiff)).getMessage().contains("YXC"));
  }

  @Test
  void threeSlicesStoredAsAColourAreSlices() throws Exception {
    Tiff tiff = new Tiff().page(4, 7, 8, 9);
    tiff.tag(273, 4, 3, tiff.ints(8, 24, 40)).number(277, 3).number(284, 2).number(262, 2);
    assertEquals(
        "7 8 9", values(read(tiff.described("{\"shape\": [3, 4, 4], \"axes\": \"ZYX\"}"))));
  }

  @Test
  void largestPageIsTheImage() throws Exception {
    assertEquals("2 3", values(read(new Tiff().page(2, 1).page(16, 2).page(16, 3))));
    assertWarned("position 1 is read");
    assertEquals("1", values(FORMAT.read(folder.resolve("a.tif"), context.atPosition(0))));
  }

  @Test
  void markedThumbnailsNeedNoWord() throws Exception {
    assertEquals("1 3", values(read(new Tiff().page(8, 1).page(2, 2).reduced().page(8, 3))));
    assertWarned("");
  }

  @ParameterizedTest
  @CsvSource({"274, 4, mirrored", "262, 0, white"})
  void waysOfShowingAreNamed(int tag, int value, String warning) throws Exception {
    assertEquals("9", values(read(new Tiff().page(4, 9).number(tag, value))));
    assertWarned(warning);
  }

  @Test
  void halfFloatsAndReversedBitsAreDecoded() throws Exception {
    assertEquals(
        3.12890625,
        read(new Tiff().page(4, 0x42, 0x42).number(258, 16).number(339, 3)).plane(0, 0).get(15));
    assertEquals("192", values(read(new Tiff().page(4, 3).number(266, 2))));
  }

  @Test
  void smallFileWithAHugeClaimIsCutOff() {
    Tiff tiff = Tiff.counting(1).tag(256, 4, 1, 30_000).tag(257, 4, 1, 30_000);
    assertTrue(assertThrows(InputException.class, () -> read(tiff)).problem().contains("cut off"));
  }
}
