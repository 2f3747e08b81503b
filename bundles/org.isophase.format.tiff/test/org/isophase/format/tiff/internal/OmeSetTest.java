package org.isophase.format.tiff.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.isophase.api.format.Position;
import org.isophase.image.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OmeSetTest extends TiffCase {
  private static String ome(String uuid, String body) {
    return "<OME xmlns='http://www.openmicroscopy.org/Schemas/OME/2016-06' UUID='"
        + uuid
        + "'>"
        + body
        + "</OME>";
  }

  private static String image(String name, int slices, int frames, String inside) {
    return String.format(
        Locale.ROOT,
        "<Image Name='%s'><Pixels DimensionOrder='XYZCT' SizeC='1' SizeZ='%d' SizeT='%d'"
            + " PhysicalSizeX='%d' PhysicalSizeY='500' PhysicalSizeYUnit='nm'>%s</Pixels></Image>",
        name,
        slices,
        frames,
        slices,
        inside);
  }

  private static String in(String file, int frame, int count) {
    return String.format(
        Locale.ROOT,
        "<TiffData FirstT='%d' PlaneCount='%d'><UUID FileName='%s.tif'>%3$s</UUID></TiffData>",
        frame,
        count,
        file);
  }

  private Path write(String name, String xml, int... values) throws IOException {
    Tiff tiff = new Tiff();
    Arrays.stream(values).forEach(value -> tiff.page(4, value));
    return tiff.described(xml).write(folder.resolve(name + ".tif"));
  }

  @Test
  void eachFileOfASetIsItsOwnPosition() throws Exception {
    String images = image("a", 1, 1, in("a", 0, 1)) + image("b", 1, 2, in("b", 0, 2));
    write("a", ome("a", images), 1);
    Path second = write("renamed", ome("b", images), 2, 3);
    assertEquals("2|3", values(FORMAT.read(second, context)));
    assertEquals("1", values(FORMAT.read(second, context.atPosition(0))));
    assertWarned("");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "set.companion.ome"})
  void framesAreGatheredFromTheFilesThatTheMasterNames(String master) throws Exception {
    String whole = ome("a", image("", 1, 3, in("a", 0, 1) + in("b", 1, 2)));
    Files.writeString(folder.resolve("set.companion.ome"), whole);
    Path first = write("a", whole, 1);
    Path second =
        write("b", ome("b", "<BinaryOnly MetadataFile='" + master + "' UUID='a'/>"), 2, 3);
    assertEquals("1|2|3", values(FORMAT.read(second, context)));
    Files.delete(first);
    assertTrue(
        assertThrows(InputException.class, () -> FORMAT.read(second, context))
            .problem()
            .contains("'a.tif' is missing"));
  }

  @Test
  void microManagersPositionsHaveNamesAndStages() throws Exception {
    String images =
        image("left", 1, 2, "<TiffData IFD='0'/><TiffData FirstT='1' IFD='2'/>")
            + image(
                "right",
                1,
                2,
                "<TiffData IFD='1'/><TiffData FirstT='1' IFD='3'/><Plane TheC='0' TheZ='0' TheT='0'"
                    + " PositionX='250' PositionY='-1' PositionYUnit='mm'/>");
    Image first =
        read(Tiff.counting(4).described(ome("a", images)).described("ImageJ=1.5\nframes=2"));
    assertEquals("0|2", values(first));
    assertMicrometres(first, 1, 0.5);
    assertWarned("2 positions");
    Path file = folder.resolve("a.tif");
    assertEquals("1|3", values(FORMAT.read(file, context.atPosition(1))));
    Position right = FORMAT.positions(file, context).get(1);
    assertEquals("right", right.name());
    assertArrayEquals(new double[] {0.25, -1}, right.stage().orElseThrow(), 1e-12);
    assertTrue(
        assertThrows(InputException.class, () -> FORMAT.read(file, context.atPosition(2)))
            .getMessage()
            .contains("from 0 to 1"));
  }

  @Test
  void planesGiveTheStepsThatPixelsLack() throws Exception {
    String planes =
        "<Plane TheZ='0' TheT='0' PositionZ='10' DeltaT='1'/><Plane TheZ='1' TheT='0'"
            + " PositionZ='7'/><Plane TheZ='0' TheT='1' DeltaT='1250' DeltaTUnit='ms'/>";
    Image image = read(Tiff.counting(4).described(ome("a", image("", 2, 2, planes))));
    assertMicrometres(image, 2, 0.5, 3);
    assertEquals(0.25, image.frameSeconds(), 1e-12);
  }

  @Test
  void acquisitionThatWasStoppedKeepsItsWholeFrames() throws Exception {
    assertEquals(
        "0|1|2",
        values(read(Tiff.counting(3).described(ome("a", image("", 1, 9, "<TiffData/>"))))));
    assertWarned("first 3 of its 9 frames");
  }
}
