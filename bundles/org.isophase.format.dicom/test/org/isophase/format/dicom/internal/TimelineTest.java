package org.isophase.format.dicom.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineTest extends DicomCase {
  private static final String IN_ORDER = "0 1|10 11|20 21";

  @Test
  void petFollowsItsImageIndex() throws Exception {
    Image image =
        series((item, n) -> item.words(0x00541330, n + 1).text(0x00541300, n / 2 * 60_000));
    assertEquals(IN_ORDER, values(image));
    assertEquals(60, image.frameSeconds());
    assertWarned("");
  }

  @Test
  void framesOfUnequalLengthAreNamed() throws Exception {
    assertEquals(
        IN_ORDER, values(series((item, n) -> item.text(0x00541300, n / 2 * (n / 2) * 1000))));
    assertWarned("from 1.00 to 3.00 s apart");
  }

  @Test
  void philipsOrderIsFoundInAnyPrivateBlock() throws Exception {
    assertEquals(
        IN_ORDER,
        values(
            series(
                (item, n) ->
                    item.text(0x00200100, 1)
                        .text(0x00200012, n == 5 ? 19 : 23)
                        .text(0x20050011, "Philips MR Imaging DD 006")
                        .text(0x20051196, n / 2)
                        .text(0x20050015, "Another maker")
                        .text(0x20051596, -n))));
    assertWarned("");
  }

  @Test
  void olderPhilipsDiffusionFollowsItsValueAndGradient() throws Exception {
    assertEquals(
        IN_ORDER,
        values(
            series(
                (item, n) ->
                    item.text(0x20051412, n < 2 ? 1 : 2).text(0x20051413, n < 2 ? 9 : n / 2))));
  }

  @Test
  void acquisitionNumberOfOneStrayFileIsPassedOver() throws Exception {
    assertEquals(
        "20 21|10 11|0 1", values(series((item, n) -> item.text(0x00200012, n == 1 ? 19 : 23))));
    assertWarned("instance and frame numbers");
  }

  @Test
  void cineFollowsTheTriggerAndNotTheRepetitionTime() throws Exception {
    Image image = series((item, n) -> item.text(0x00181060, n / 2 * 40).text(0x00180080, 3));
    assertEquals(IN_ORDER, values(image));
    assertEquals(0.04, image.frameSeconds(), 1e-12);
  }

  @Test
  void clockRunsOverMidnightAndOutranksAJitteringTrigger() throws Exception {
    Image image =
        series(
            (item, n) ->
                item.text(0x00080022, n < 2 ? 20_231_231 : 20_240_101)
                    .text(0x00080032, List.of("235958", "000002.0", "000006").get(n / 2))
                    .text(0x00181060, 100 - n));
    assertEquals(IN_ORDER, values(image));
    assertEquals(4, image.frameSeconds(), 1e-4);
  }

  @Test
  void enhancedObjectFollowsItsDimensions() throws Exception {
    Item[] groups =
        IntStream.range(0, 4)
            .mapToObj(
                n ->
                    new Item()
                        .items(0x00209113, new Item().text(0x00200032, 0, 0, n % 2))
                        .items(0x00209111, new Item().longs(0x00209157, 1, n % 2 + 1, 2 - n / 2)))
            .toArray(Item[]::new);
    assertEquals("3 4|1 2", values(read(Item.placed(0, 1, 2, 3, 4).items(0x52009230, groups))));
    assertWarned("");
  }

  @Test
  void gatedSpectHasSlotsOfSlicesThatMayRunBackwards() throws Exception {
    Item detector = new Item().text(0x00200032, 0, 0, 30).text(0x00200037, 1, 0, 0, 0, 1, 0);
    Image image =
        read(
            Item.frames(1, 2, 3, 4, 5, 6)
                .text(0x00280030, 4, 4)
                .text(0x00180088, -4)
                .items(0x00540022, detector)
                .pointsTo(0x00540070, 0x00540080)
                .words(0x00540070, 1, 1, 1, 2, 2, 2)
                .words(0x00540080, 1, 2, 3, 1, 2, 3)
                .items(0x00540062, new Item().items(0x00540063, new Item().text(0x00181063, 125))));
    assertEquals("3 2 1|6 5 4", values(image));
    assertArrayEquals(new double[] {0, 0, 22}, image.grid().indexToPhysical().offset(), 1e-9);
    assertEquals(0.125, image.frameSeconds());
    assertWarned("");
  }

  @Test
  void frameTimeVectorMakesAFilm() throws Exception {
    Image image = read(Item.placed(0, 1, 2, 3).pointsTo(0x00181065).text(0x00181065, 0, 30, 34));
    assertEquals("1|2|3", values(image));
    assertEquals(0.032, image.frameSeconds(), 1e-12);
    assertWarned("");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x3004000c, 0x00182005})
  void offsetsMakeAVolume(int tag) throws Exception {
    Image image = read(Item.placed(7, 1, 2, 3).pointsTo(tag).text(tag, 7, 4.5, 2));
    assertEquals("3 2 1", values(image));
    assertArrayEquals(
        new double[] {0, 0, 4.5}, image.grid().indexToPhysical().apply(0, 0, 1), 1e-9);
  }

  @Test
  void projectionsAreNamedAsNeitherSlicesNorTimes() throws Exception {
    assertEquals(
        "2|1", values(read(Item.placed(0, 1, 2).pointsTo(0x00540090).words(0x00540090, 2, 1))));
    assertWarned("views or pages");
  }

  @Test
  void claimOfManyFramesIsRefusedBeforeTheyAreWorkedOut() {
    assertTrue(
        assertThrows(InputException.class, () -> read(Item.placed(0, 1).text(0x00280008, 199_999)))
            .problem()
            .contains("calls for 1599992 bytes"));
  }
}
