package org.isophase.format.dicom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.Position;
import org.isophase.image.Image;
import org.junit.jupiter.api.Test;

class KindsTest extends DicomCase {
  private List<String> names(Path path) throws Exception {
    return FORMAT.positions(path, context).stream().map(Position::name).toList();
  }

  @Test
  void magnitudeRealAndPhaseAreNoFrames() throws Exception {
    assertEquals(
        "10 11",
        values(
            series(
                (item, n) ->
                    item.text(
                        0x00080008,
                        "ORIGINAL",
                        "PRIMARY",
                        List.of("PHASE MAP\\P", "M_FFE\\M", "R_FFE\\R").get(n / 2)))));
    assertWarned("3 images (magnitude, real, phase)");
    warnings.clear();
    assertEquals("0 1", values(FORMAT.read(folder.resolve("5.dcm"), context)));
    assertEquals("20 21", values(FORMAT.read(folder.resolve("5.dcm"), context.atPosition(1))));
    assertWarned("");
  }

  @Test
  void geMarksTheComponentPrivately() throws Exception {
    series((item, n) -> item.words(0x0043102f, List.of(0, 2, 3).get(n / 2)));
    assertEquals(List.of("magnitude", "real", "imaginary"), names(folder));
  }

  @Test
  void echoesAreToldByTheirTimeIfTheirNumbersAreEqual() throws Exception {
    assertEquals(
        "20 21",
        values(series((item, n) -> item.text(0x00180086, 1).text(0x00180081, 12.5 - n / 2 * 5))));
    assertEquals(List.of("echo at 2.5 ms", "echo at 7.5 ms", "echo at 12.5 ms"), names(folder));
  }

  @Test
  void echoTimeThatDiffersFromSliceToSlicePartsNothing() throws Exception {
    assertEquals(
        "0 1|10 11|20 21",
        values(series((item, n) -> item.text(0x00180081, 5 + n % 2).text(0x00200100, n / 2))));
    assertWarned("");
  }

  @Test
  void eachDetectorHasItsOwnFilmAndOrientation() throws Exception {
    Item front = new Item().text(0x00200032, 0, 0, 0).text(0x00200037, 1, 0, 0, 0, 0, -1);
    Item back = new Item().text(0x00200032, 0, 0, 0).text(0x00200037, -1, 0, 0, 0, 0, -1);
    read(
        Item.frames(1, 2, 3, 4)
            .text(0x00280030, 1, 1)
            .items(0x00540022, front, back)
            .pointsTo(0x00540020, 0x00540100)
            .words(0x00540020, 1, 1, 2, 2)
            .words(0x00540100, 1, 2, 1, 2));
    assertWarned("2 images");
    Image second = FORMAT.read(folder, context.atPosition(1));
    assertEquals("3|4", values(second));
    assertEquals(-1, second.grid().indexToPhysical().linear(0, 0));
  }

  @Test
  void energyWindowsAreNoSlices() throws Exception {
    assertEquals(
        "1", values(read(Item.placed(0, 1, 2).pointsTo(0x00540010).words(0x00540010, 1, 2))));
    assertEquals(List.of("energy window 1", "energy window 2"), names(folder));
  }

  @Test
  void clipsOfOneSeriesStayApart() throws Exception {
    Item.placed(0, 1, 2)
        .text(0x00181063, 20)
        .text(0x00200013, 1)
        .write(folder.resolve("other.dcm"));
    assertEquals(
        "3|4|5", values(read(Item.placed(0, 3, 4, 5).text(0x00181063, 20).text(0x00200013, 2))));
    assertWarned("");
  }
}
