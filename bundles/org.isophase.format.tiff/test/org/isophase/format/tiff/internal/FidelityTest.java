package org.isophase.format.tiff.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.image.metadata.Meaning;
import org.junit.jupiter.api.Test;

/** Files that were once misread, and what must survive writing. */
class FidelityTest extends TiffCase {
  /** OpenJPEG's lossless stream of 4 by 4 pixels that rise by 15. */
  private static final String RAMP =
      "/0//UQApAAAAAAAEAAAABAAAAAAAAAAAAAAABAAAAAQAAAAAAAAAAAABBwEB/1IADAAAAAEAAgQEAAH/"
          + "XAAKQEBISFBISFD/kAAKAAAAAAApAAH/k8fUBAW/w+oCn4AQBH8EicD5AUPqAwAM9ws4Sf/Z";

  private static final String OME =
      "<OME xmlns='http://www.openmicroscopy.org/Schemas/OME/2016-06'>%s<Image ID='Image:0'><Pixels"
          + " DimensionOrder='XYCZT' SizeC='2' SizeZ='2' PhysicalSizeX='1' PhysicalSizeY='1'"
          + " PhysicalSizeZ='3'><Channel Name='DNA' Fluor='DAPI' Color='65535'"
          + " EmissionWavelength='0.46' EmissionWavelengthUnit='um'/><Channel Name='Ki67'"
          + " ExcitationWavelength='488'/></Pixels></Image></OME>";

  private static Tiff compressed(int code, byte[] data) {
    Tiff tiff = Tiff.counting(1).number(259, code);
    return tiff.number(322, 4)
        .number(323, 4)
        .tag(324, 4, 1, tiff.blob(data))
        .tag(325, 4, 1, data.length);
  }

  private Image again(Image image, String name) throws Exception {
    FORMAT.write(image, folder.resolve(name), context);
    return FORMAT.read(folder.resolve(name), context);
  }

  private String bytesOf(String name) throws IOException {
    return Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1);
  }

  @Test
  void zstandardAndJpeg2000AreDecoded() throws Exception {
    byte[] ramp = new byte[16];
    IntStream.range(0, 16).forEach(i -> ramp[i] = (byte) (15 * i));
    // RFC 8878: a frame of 16 bytes in one raw block.
    byte[] frame =
        ByteBuffer.allocate(25)
            .put(HexFormat.of().parseHex("28b52ffd2010810000"))
            .put(ramp)
            .array();
    assertArrayEquals(ramp, read(compressed(50_000, frame)).plane(0, 0).bytes());
    assertArrayEquals(
        ramp, read(compressed(34_712, Base64.getDecoder().decode(RAMP))).plane(0, 0).bytes());
    assertThrows(InputException.class, () -> read(compressed(50_000, Arrays.copyOf(frame, 20))));
  }

  @Test
  void missingTilesAreCounted() throws Exception {
    Tiff tiff = Tiff.counting(1).number(322, 4).number(323, 2);
    read(tiff.tag(324, 4, 2, tiff.ints(8, 0)).tag(325, 4, 2, tiff.ints(8, 0)));
    assertWarned("1 of its 2 tiles");
  }

  @Test
  void aPageLargerThanItsListOfStripsIsRefusedAtOnce() throws Exception {
    Path file = Tiff.counting(1).number(278, 1).write(folder.resolve("a.tif"));
    assertTrue(
        assertThrows(InputException.class, () -> FORMAT.openBlocks(file, context))
            .problem()
            .contains("only 1 of their 4"));
  }

  @Test
  void akoyasPagesAreDyes() throws Exception {
    Image image =
        read(
            Tiff.counting(3)
                .described(
                    "<PerkinElmer-QPI-ImageDescription><Name>Opal"
                        + " 520</Name><Color>0,255,1</Color>"));
    assertEquals("0/1/2", values(image));
    assertEquals(
        new ChannelLook("Opal 520", OptionalInt.of(0xff01), Optional.empty()),
        image.looks().getFirst());
  }

  @Test
  void electronMicroscopesStateTheirPixelSize() throws Exception {
    assertMicrometres(
        read(Tiff.counting(1).text(34_118, "0\r\nImage Pixel Size = 12.33 nm\r\n")),
        0.01233,
        0.01233);
    assertMicrometres(
        read(Tiff.counting(1).text(34_118, "0\r\n0\r\n0\r\n1.0e-008\r\nAP_WD")), 2.56, 2.56);
    assertMicrometres(
        read(Tiff.counting(1).text(50_431, "PixelSizeX=2e-7\nPixelSizeY=3e-7")), 0.2, 0.3);
    assertMicrometres(
        read(
            Tiff.counting(1)
                .resolution(93, 93, 2)
                .described("<TemReporter><PixelsPerMeter>2000000<")),
        0.5,
        0.5);
    assertWarned("");
  }

  @Test
  void aScreensResolutionIsNoPixelSizeButItksIs() throws Exception {
    assertMicrometres(read(Tiff.counting(1).resolution(254, 254, 2)), 100, 100);
    assertFalse(read(Tiff.counting(1).resolution(93, 93, 2)).isPhysical());
    assertWarned("93 dots");
  }

  @Test
  void aSizeInAnUnknownFormIsMentioned() throws Exception {
    read(Tiff.counting(1).described("PixelSize_um: 0"));
    read(Tiff.counting(1).described("PixelSize_um: 0.65"));
    assertWarned("seems to state a pixel size");
  }

  @Test
  void anOmeTiffComesBackAsOneWithItsChannels() throws Exception {
    Image back = again(read(Tiff.counting(4).described(OME.replace("%s", ""))), "b.tif");
    assertEquals(460, back.looks().getFirst().emission().orElseThrow(), 1e-9);
    assertEquals(0xff, back.looks().getFirst().colour().orElseThrow());
    assertTrue(bytesOf("b.tif").contains("Fluor=\"DAPI\""));
    assertTrue(bytesOf("b.tif").contains("Name=\"Ki67\" ExcitationWavelength=\"488\""));
  }

  @Test
  void slicesThatWereOpenedAsFramesStaySlices() throws Exception {
    Path file = Tiff.counting(4).described(OME.replace("%s", "")).write(folder.resolve("a.tif"));
    try (FrameSource frames = FORMAT.open(file, context)) {
      assertEquals(2, frames.layout().frames());
      Image back = again(frames.whole(), "b.tif");
      assertEquals("0 2/1 3", values(back));
      assertMicrometres(back, 1, 1, 3);
    }
  }

  @Test
  void aPositionKnowsItsWell() throws Exception {
    Path file =
        Tiff.counting(4)
            .described(
                OME.replace(
                    "%s",
                    "<Plate><Well Row='1' Column='2'><WellSample><ImageRef"
                        + " ID='Image:0'/></WellSample></Well></Plate>"))
            .write(folder.resolve("a.tif"));
    assertEquals("B03", FORMAT.positions(file, context).getFirst().well());
  }

  @Test
  void imageJKeepsNamesColoursRangesAndLabels() throws Exception {
    List<ChannelLook> looks =
        List.of(
            new ChannelLook(
                "Zellkern ü", OptionalInt.of(0x00ff80), Optional.of(new ChannelLook.Window(1, 9))),
            new ChannelLook(
                "CD8", OptionalInt.of(0xff0000), Optional.of(new ChannelLook.Window(0, 5))));
    Image image =
        read(Tiff.counting(4).described("ImageJ=1.5\nchannels=2\nslices=2\n")).withLooks(looks);
    assertEquals(looks, again(image, "b.tif").looks());
    assertEquals(Meaning.LABELS, again(image.withMeaning(Meaning.LABELS), "b.tif").meaning());
    assertEquals(
        Meaning.INTENSITIES, again(image.withMeaning(Meaning.APPARENT_LABELS), "b.tif").meaning());
  }

  @Test
  void aCorrectedSizeOutranksOurOwnField() throws Exception {
    Image image =
        read(
            Tiff.counting(1)
                .resolution(0.5, 0.5, 1)
                .described(
                    "ImageJ=1.5\nunit=micron\nisophase_index_to_lps=-0.001 0 0 0.001 5 6\n"));
    assertArrayEquals(
        new double[] {-0.002, 0, 0, 0.002}, image.grid().indexToPhysical().linear(), 1e-9);
  }

  @Test
  void omeGetsATypeOfItsSchema() throws Exception {
    Samples plane = Samples.zeros(PixelType.INT64, 4);
    plane.set(1, 614_454_277);
    Image image = Image.of(Grid.of(2, 2), Channels.GREY, 1, List.of(plane));
    assertEquals(614_454_277, again(image, "b.ome.tif").plane(0, 0).get(1));
    assertTrue(bytesOf("b.ome.tif").contains("Type=\"int32\""));
    plane.set(1, 1L << 40);
    assertTrue(
        assertThrows(IOException.class, () -> again(image, "b.ome.tif"))
            .getMessage()
            .contains("need 64 bits"));
  }

  @Test
  void anUnknownPredictorIsRefused() {
    assertTrue(
        assertThrows(
                InputException.class,
                () -> read(Tiff.counting(1).number(259, 8).number(317, 34_892)))
            .problem()
            .contains("predictor"));
  }

  @Test
  void aLoneLevelOfAPyramidIsAnImage() throws Exception {
    assertEquals("7", values(read(new Tiff().page(4, 7).reduced())));
  }
}
