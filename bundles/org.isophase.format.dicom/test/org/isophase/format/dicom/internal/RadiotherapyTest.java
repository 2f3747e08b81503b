package org.isophase.format.dicom.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.geom.Path2D;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.api.format.Provenance;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class RadiotherapyTest extends DicomCase {
  private static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";
  private static final StructureSetFormat STRUCTURES = new StructureSetFormat();
  private static final RegistrationFormat REGISTRATIONS = new RegistrationFormat();

  private static Item object(String kind) {
    return new Item()
        .text(0x00020010, "1.2.840.10008.1.2")
        .text(0x00080016, STORAGE + kind)
        .text(0x00080018, "2.25.5")
        .text(0x00100020, "P1");
  }

  /** Axial slices 2 mm apart from -14 to 14. */
  private Path ct(String name, String patient, String frame) throws IOException {
    Path series = Files.createDirectories(folder.resolve(name));
    for (int z = -14; z <= 14; z += 2) {
      Item.placed(z, 100 + z)
          .text(0x00080016, STORAGE + "2")
          .text(0x00080018, frame + "." + (20 + z))
          .text(0x00080060, "CT")
          .text(0x00100020, patient)
          .text(0x0020000d, "2.25.7")
          .text(0x0020000e, frame + ".1")
          .text(0x00200052, frame)
          .text(0x00281052, -1024)
          .text(0x00281053, 1)
          .write(series.resolve(z + ".dcm"));
    }
    return series;
  }

  private FormatContext onto(String patient, boolean mixing) throws IOException {
    return context.withProvenance(
        new Provenance(
            Optional.of(ct("fixed", patient, "2.25.1")),
            Optional.of(ct("moving", "P1", "2.25.2")),
            mixing));
  }

  private static Item circle(double radius, double z) {
    return new Item()
        .text(0x30060042, "CLOSED_PLANAR")
        .text(
            0x30060050,
            IntStream.range(0, 60)
                .boxed()
                .flatMap(
                    i ->
                        Stream.of(
                            radius * Math.cos(i * Math.PI / 30),
                            radius * Math.sin(i * Math.PI / 30),
                            z))
                .toArray());
  }

  /** A ball of 10 mm with a hollow of 5 mm, and a point. */
  private Path shell() throws IOException {
    List<Item> contours = new ArrayList<>();
    for (double z = -9.5; z < 10; z++) {
      for (double radius : new double[] {10, 5}) {
        if (Math.abs(z) < radius) {
          contours.add(circle(Math.sqrt(radius * radius - z * z), z));
        }
      }
    }
    return object("481.3")
        .items(
            0x30060020,
            new Item().text(0x30060022, 3).text(0x30060026, "Shell"),
            new Item().text(0x30060022, 4).text(0x30060026, "Isocentre"))
        .items(
            0x30060039,
            new Item().text(0x30060084, 3).items(0x30060040, contours.toArray(Item[]::new)),
            new Item()
                .text(0x30060084, 4)
                .items(0x30060040, new Item().text(0x30060042, "POINT").text(0x30060050, 1, 2, 3)))
        .text(0x300e0002, "APPROVED")
        .write(folder.resolve("rs.dcm"));
  }

  private Path moved(AffineTransform motion, FormatContext where) throws Exception {
    Path file = shell();
    Geometry set =
        STRUCTURES
            .read(file, where)
            .moved(
                new PointMapping(
                    file,
                    motion,
                    motion.inverse(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Workers.SERIAL));
    STRUCTURES.write(set, folder.resolve("moved.dcm"), where);
    return folder.resolve("moved.dcm");
  }

  private static double volume(Image labels) {
    return Math.abs(labels.grid().indexToPhysical().determinant())
        * IntStream.range(0, labels.plane(0, 0).count())
            .filter(i -> labels.plane(0, 0).get(i) > 0)
            .count();
  }

  @Test
  void aTurnedShellIsCutOnTheFixedSlicesWithItsHollow() throws Exception {
    var motion =
        AffineTransform.of(
            new double[] {1, 0, 0, 0, 0.8, -0.6, 0, 0.6, 0.8}, new double[] {5, 0, 1});
    StructureSet set = StructureSet.read(moved(motion, onto("P1", false)));
    StructureSet.Structure shell = set.structures().getFirst();
    assertEquals("Shell", shell.name());
    assertEquals(10, shell.closed().size());
    for (double[] contour : shell.closed()) {
      double z = contour[2];
      assertEquals(0, z % 2, 1e-9);
      assertEquals(
          Math.PI * (100 - (z - 1) * (z - 1) - Math.max(0, 25 - (z - 1) * (z - 1))),
          Math.abs(ContourStack.area(contour)[2]) / 2,
          4);
    }
    assertArrayEquals(
        new double[] {6, -0.2, 4.6},
        set.structures().getLast().contours().getFirst().points(),
        1e-9);
    assertEquals("2.25.1", set.data().item(Tag.ROIS).text(Tag.ROI_FRAME_OF_REFERENCE));
    assertEquals(
        "2.25.1.12",
        shell.item().item(Tag.CONTOURS).item(Tag.CONTOUR_IMAGES).text(Tag.REFERENCED_INSTANCE));
    assertEquals("UNAPPROVED", set.data().text(Tag.APPROVAL));
    assertEquals(4 * Math.PI / 3 * 875, volume(FORMAT.read(set.file(), context)), 70);
  }

  @Test
  void aStructureSetIsLabelsAndLabelsAreOne() throws Exception {
    Image labels = FORMAT.read(shell(), context);
    assertEquals(Meaning.LABELS, labels.meaning());
    assertEquals(4 * Math.PI / 3 * 875, volume(labels), 40);
    assertEquals("Shell", FORMAT.positions(shell(), context).get(1).name());
    FORMAT.write(
        labels.on(labels.grid().moved(AffineTransform.translation(0, 0, 0.5))),
        folder.resolve("back.dcm"),
        onto("P1", false));
    assertEquals(
        "Shell", StructureSet.read(folder.resolve("back.dcm")).structures().getFirst().name());
    assertEquals(volume(labels), volume(FORMAT.read(folder.resolve("back.dcm"), context)), 70);
  }

  @Test
  void patientsAreMixedOnlyWhenAsked() throws Exception {
    String message =
        assertThrows(
                InputException.class, () -> moved(AffineTransform.identity(3), onto("Q2", false)))
            .getMessage();
    assertTrue(message.contains("another patient") && !message.contains("Q2"), message);
    assertThrows(
        IOException.class,
        () ->
            REGISTRATIONS.write(
                AffineTransform.identity(3), folder.resolve("reg.dcm"), onto("Q2", false)));
    assertThrows(
        IOException.class,
        () ->
            FORMAT.write(
                FORMAT.read(folder.resolve("moving"), context),
                folder.resolve("series"),
                onto("Q2", false)));
    assertEquals(
        "Q2",
        DicomFile.whole(moved(AffineTransform.identity(3), onto("Q2", true))).text(Tag.PATIENT_ID));
  }

  @Test
  void outlinesEncloseExactlyWhatIsPositive() {
    var random = new SplittableRandom(3);
    for (int trial = 0; trial < 50; trial++) {
      float[] values = new float[14 * 14];
      for (int i = 0; i < values.length; i++) {
        values[i] = i % 14 % 13 == 0 || i / 14 % 13 == 0 ? -1 : random.nextFloat(-0.4f, 1);
      }
      var path = new Path2D.Double(Path2D.WIND_NON_ZERO);
      for (double[] ring : MarchingSquares.outlines(values, 14)) {
        path.moveTo(ring[0], ring[1]);
        IntStream.range(1, ring.length / 2).forEach(i -> path.lineTo(ring[2 * i], ring[2 * i + 1]));
        path.closePath();
      }
      IntStream.range(0, values.length)
          .forEach(i -> assertEquals(values[i] > 0, path.contains(i % 14, i / 14)));
    }
  }

  private static Item frameAt(double z, int segment) {
    return new Item()
        .items(0x00209113, new Item().text(0x00200032, 0, 0, z))
        .items(0x0062000a, new Item().words(0x0062000b, segment));
  }

  /** Frames of three bits: 1 0 1, then 0 1 0, then 0 0 1. */
  private static Item segmentation() {
    return object("66.4")
        .text(0x00280008, 3)
        .words(0x00280010, 1)
        .words(0x00280011, 3)
        .words(0x00280100, 1)
        .items(
            0x00620002,
            new Item().words(0x00620004, 1).text(0x00620005, "Liver"),
            new Item().words(0x00620004, 2).text(0x00620005, "Tumour"))
        .items(
            0x52009229,
            new Item()
                .items(0x00209116, new Item().text(0x00200037, 1, 0, 0, 0, 1, 0))
                .items(0x00289110, new Item().text(0x00280030, 1, 1).text(0x00180088, 2)))
        .items(0x52009230, frameAt(6, 1), frameAt(0, 1), frameAt(6, 2))
        .words(0x7fe00010, 0b100_010_101);
  }

  @Test
  void aSparseSegmentationOfSingleBitsIsLabelsOrMasks() throws Exception {
    assertArrayEquals(
        new byte[] {0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2}, read(segmentation()).plane(0, 0).bytes());
    assertWarned("overlap");
    assertArrayEquals(
        new byte[] {0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1},
        FORMAT.read(folder.resolve("a.dcm"), context.atPosition(1)).plane(0, 0).bytes());
  }

  private static Item matrix(Object... rows) {
    return new Item()
        .text(0x300600c6, Stream.concat(Stream.of(rows), Stream.of(0, 0, 0, 1)).toArray());
  }

  private static Item rigid() {
    return object("66.1")
        .text(0x00200052, "2.25.1")
        .items(
            0x00700308,
            new Item()
                .text(0x00200052, "2.25.2")
                .items(
                    0x00700309,
                    new Item()
                        .items(
                            0x0070030a,
                            matrix(1, 0, 0, 10, 0, 1, 0, 0, 0, 0, 1, 0),
                            matrix(0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0))),
            new Item()
                .text(0x00200052, "2.25.1")
                .items(
                    0x00700309,
                    new Item().items(0x0070030a, matrix(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0))));
  }

  private static Item deformable() {
    ByteBuffer vectors = ByteBuffer.allocate(8 * 12).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, 8).forEach(i -> vectors.putFloat(i % 2).putFloat(0).putFloat(0));
    return object("66.3")
        .text(0x00200052, "2.25.1")
        .items(
            0x00640002,
            new Item()
                .text(0x00640003, "2.25.2")
                .items(0x0064000f, matrix(1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1, 0))
                .items(0x00640010, matrix(2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0))
                .items(
                    0x00640005,
                    new Item()
                        .text(0x00200032, 0, 0, 0)
                        .text(0x00200037, 1, 0, 0, 0, 1, 0)
                        .longs(0x00640007, 2, 2, 2)
                        .bytes(
                            0x00640008,
                            ByteBuffer.allocate(24)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putDouble(10)
                                .putDouble(10)
                                .putDouble(10)
                                .array())
                        .bytes(0x00640009, vectors.array())));
  }

  @Test
  void registrationsTakeFixedPointsToMovingOnesAndComeBack() throws Exception {
    Transform linear = REGISTRATIONS.read(rigid().write(folder.resolve("a.dcm")), context);
    assertArrayEquals(new double[] {1, 2, 3}, linear.apply(-2, 11, 3), 1e-9);
    Transform bent = REGISTRATIONS.read(deformable().write(folder.resolve("b.dcm")), context);
    assertArrayEquals(new double[] {22, 5, 0}, bent.apply(10, 0, 0), 1e-4);
    for (Transform transform : List.of(linear, bent)) {
      REGISTRATIONS.write(transform, folder.resolve("c.dcm"), onto("P1", false));
      assertArrayEquals(
          transform.apply(3, 4, 5),
          REGISTRATIONS.read(folder.resolve("c.dcm"), context).apply(3, 4, 5),
          1e-4);
    }
  }

  @Test
  void aDerivedSeriesKeepsItsValuesAndLiesInTheFixedFrame() throws Exception {
    FormatContext where = onto("P1", false);
    Image image = FORMAT.read(folder.resolve("moving"), context);
    FORMAT.write(image, folder.resolve("series"), where);
    assertEquals(values(image), values(FORMAT.read(folder.resolve("series"), context)));
    assertEquals(
        "2.25.1", DicomFile.whole(folder.resolve("series/00002.dcm")).text(Tag.FRAME_OF_REFERENCE));
    assertTrue(FORMAT.holdsOnlyAnImage(folder.resolve("series")));
    assertFalse(FORMAT.holdsOnlyAnImage(folder.resolve("moving")));
  }

  @Test
  void everyMutationIsReadOrRefused() throws Exception {
    var random = new SplittableRandom(1);
    Item square =
        new Item()
            .text(0x30060042, "CLOSED_PLANAR")
            .text(0x30060050, 10, 10, 1, 19, 10, 1, 19, 19, 1);
    for (Item seed :
        List.of(
            segmentation(),
            rigid(),
            deformable(),
            object("481.3").items(0x30060039, new Item().items(0x30060040, square)))) {
      byte[] sound = Files.readAllBytes(seed.write(folder.resolve("a.dcm")));
      for (int trial = 0; trial < 200; trial++) {
        byte[] bytes = sound.clone();
        bytes[random.nextInt(200, bytes.length)] =
            (byte) (trial % 2 == 0 ? random.nextInt() : "0123456789e-".charAt(random.nextInt(12)));
        Path file = Files.write(folder.resolve("a.dcm"), bytes);
        try {
          assertEquals(
              3,
              RegistrationFormat.holds(bytes)
                  ? REGISTRATIONS.read(file, context).dimension()
                  : FORMAT.read(file, context).grid().dimension());
        } catch (InputException e) {
          assertEquals(1, e.getMessage().lines().count());
        }
      }
    }
  }
}
