package org.isophase.format.nifti.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers are put together here byte by byte from the standard, not by the code under test. */
class NiftiFormatTest {
  private final NiftiFormat format = new NiftiFormat();
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  /** 2x3x4 int16 voxels numbered from 1, of 2x3x4 mm, with no orientation. */
  private static ByteBuffer nifti1(ByteOrder order) {
    ByteBuffer file =
        ByteBuffer.allocate(400)
            .order(order)
            .putInt(0, 348)
            .put(344, "n+1".getBytes(StandardCharsets.US_ASCII));
    file.position(40).asShortBuffer().put(new short[] {3, 2, 3, 4});
    file.position(76).asFloatBuffer().put(new float[] {1, 2, 3, 4});
    IntStream.range(0, 24).forEach(i -> file.putShort(352 + 2 * i, (short) (i + 1)));
    return file.putShort(70, (short) 4).putFloat(108, 352);
  }

  private static ByteBuffer withSform(float... rows) {
    ByteBuffer file = nifti1(ByteOrder.LITTLE_ENDIAN).putShort(254, (short) 2);
    file.position(280).asFloatBuffer().put(rows);
    return file;
  }

  private Image read(byte[] bytes) throws IOException, InputException {
    return format.read(Files.write(folder.resolve("scan.nii"), bytes), context);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var zipped = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }

  @Test
  void readsBothByteOrdersWithScaling() throws Exception {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      Image image = read(gzip(nifti1(order).putFloat(112, 0.5f).putFloat(116, -3).array()));
      assertEquals(PixelType.INT16, image.type());
      assertEquals(9, image.brightness(0, Workers.SERIAL).tensor().get(1, 2, 3));
      assertArrayEquals(new double[] {2, 3, 4}, image.grid().spacings());
      assertTrue(warnings.getLast().contains("no orientation"));
      assertFalse(image.grid().isOriented());
    }
  }

  /** Two voxels 2 mm apart along x in RAS, whose vectors are (1, 2, 3) and (4, 5, 6). */
  private Path field(int intent, String name, int kind, int... higherAxes) throws IOException {
    ByteBuffer file =
        withSform(2, 0, 0, 10, 0, 1, 0, 20, 0, 0, 1, 30)
            .putShort(68, (short) intent)
            .putFloat(56, kind)
            .put(328, name.getBytes(StandardCharsets.US_ASCII));
    file.position(40)
        .asShortBuffer()
        .put(new short[] {5, 2, 1, 1, (short) higherAxes[0], (short) higherAxes[1]});
    file.position(352).asShortBuffer().put(new short[] {1, 4, 2, 5, 3, 6});
    return Files.write(folder.resolve("field.nii"), file.array());
  }

  @ParameterizedTest
  @CsvSource({
    "1007, '', 0, 4, 5, 6",
    "1006, '', 0, -4, -5, 6",
    "1007, NREG_TRANS, 1, -4, -5, 6",
    "1007, NREG_TRANS, 0, 8, 15, -24",
    "1007, Mapping, 0, 8, 15, -24"
  })
  void eachProgramsFieldBecomesOffsetsInLps(
      int intent, String name, int kind, double x, double y, double z) throws Exception {
    assertArrayEquals(
        new double[] {x, y, z},
        format.read(field(intent, name, kind, 1, 3), context).planes().stream()
            .mapToDouble(plane -> plane.get(1))
            .toArray());
  }

  @Test
  void userStatesWhatAnUnmarkedFieldHolds() throws Exception {
    assertArrayEquals(
        new double[] {-4, -5, 6},
        new RasPositionsFormat().read(field(0, "", 0, 3, 1), context).apply(-12, -20, 30),
        1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "1007, NREG_TRANS, 2, too few control points",
    "1007, NREG_TRANS, 5, reg_transform",
    "1007, NREG_TRANS, 4, velocities",
    "2007, '', 0, FNIRT"
  })
  void coefficientsAreNoField(int intent, String name, int kind, String words) {
    assertTrue(
        assertThrows(
                InputException.class, () -> format.read(field(intent, name, kind, 1, 3), context))
            .getMessage()
            .contains(words));
  }

  @Test
  void offsetsInThePlaneAreInRasToo() throws Exception {
    ByteBuffer file = withSform(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0).putShort(68, (short) 1006);
    file.position(40).asShortBuffer().put(new short[] {5, 2, 3, 1, 1, 2});
    assertArrayEquals(
        new double[] {-1, -7},
        read(file.array()).planes().stream().mapToDouble(plane -> plane.get(0)).toArray());
  }

  @Test
  void writingAShearThatItkRefusesIsNamed() throws Exception {
    format.write(
        read(withSform(1, 0, 0, 0, 0, 1, 0.3f, 0, 0, 0, 1, 0).array()),
        folder.resolve("out.nii"),
        context);
    assertTrue(warnings.getLast().matches("out.nii: .*sheared.*ITK.*"), warnings.toString());
  }

  @Test
  void readsBigEndianVersionTwo() throws Exception {
    ByteBuffer file =
        ByteBuffer.allocate(560)
            .putInt(540)
            .put("n+2\0\r\n\032\n".getBytes(StandardCharsets.US_ASCII))
            .putShort((short) 64);
    file.position(16).asLongBuffer().put(new long[] {3, 2, 1, 1});
    file.position(400).asDoubleBuffer().put(new double[] {2, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7});
    Image image = read(file.putInt(348, 1).putLong(168, 544).putDouble(552, Math.PI).array());
    assertEquals(Math.PI, image.plane(0, 0).get(1));
    assertArrayEquals(new double[] {-7, -6, 7}, image.grid().indexToPhysical().apply(1, 0, 0));
  }

  @Test
  void qformFollowsTheStandardInMicrometres() throws Exception {
    ByteBuffer file =
        nifti1(ByteOrder.LITTLE_ENDIAN)
            .putShort(252, (short) 1)
            .putFloat(76, -1)
            .put(123, (byte) 3);
    file.position(256).asFloatBuffer().put(new float[] {0, 0, (float) Math.sqrt(0.5), 10, 20, 30});
    // A quarter turn about z takes (2, 3, -4) to (-3, 2, -4).
    assertArrayEquals(
        new double[] {-0.007, -0.022, 0.026},
        read(file.array()).grid().indexToPhysical().apply(1, 1, 1),
        1e-8);
    assertEquals(List.of(), warnings);
  }

  @Test
  void sformWinsAndTheDistanceIsNamed() throws Exception {
    Image image =
        read(withSform(2, 0, 0, 20, 0, 3, 0, 0, 0, 0, 4, 0).putShort(252, (short) 1).array());
    assertEquals(-20, image.grid().indexToPhysical().offset()[0]);
    assertTrue(warnings.getFirst().contains("20.0 mm apart"), warnings.toString());
  }

  @Test
  void shearIsKeptAndWrittenWithoutAQform() throws Exception {
    Image image = read(withSform(2, 0, 0, 0, 0, 3, 1, 0, 0, 0, 4, 0).array());
    format.write(image, folder.resolve("out.nii"), context);
    ByteBuffer written =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out.nii")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertEquals(0, written.getShort(252));
    assertEquals(1, written.getFloat(280 + 4 * 6));
  }

  @Test
  void writtenQformAgreesWithTheSform() throws Exception {
    var random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      var place =
          AffineTransform.scaling(trial % 2 * 2 - 1, 2, 3)
              .then(Rotations.of(random.doubles(3, -2, 2).toArray()));
      Grid grid = Grid.of(2, 3, 4).moved(trial == 0 ? AffineTransform.identity(3) : place);
      format.write(
          Image.of(new ScalarImage(grid, new float[24]), PixelType.UINT8, Workers.SERIAL),
          folder.resolve("out.nii"),
          context);
      byte[] qformOnly = Files.readAllBytes(folder.resolve("out.nii"));
      qformOnly[254] = 0;
      assertTrue(read(qformOnly).grid().coincidesWith(grid));
    }
  }

  @ParameterizedTest
  @EnumSource(PixelType.class)
  void everyTypeSurvivesEveryContainer(PixelType type) throws Exception {
    var random = new Random(2);
    for (Channels channels : List.of(Channels.GREY, Channels.COMPLEX, Channels.RGB)) {
      // The long axis needs NIfTI-2 and several gzip blocks.
      Grid grid = channels == Channels.GREY ? Grid.of(40_000, 2) : Grid.of(3, 4, 5);
      List<Samples> planes =
          Samples.zeros(
              type,
              grid.shape().size(),
              channels == Channels.RGB ? 6 : channels == Channels.GREY ? 2 : 4);
      planes.stream().skip(1).forEach(plane -> random.nextBytes(plane.bytes()));
      for (String name : List.of("a.nii", "b.NII.GZ", "c.hdr", "d.img.gz")) {
        format.write(
            Image.of(grid, channels, 2, planes).withFrameSeconds(1.5),
            folder.resolve(name),
            context);
        Image back = format.read(folder.resolve(name), context);
        assertEquals(
            List.of(type, 2, 1.5), List.of(back.type(), back.frames(), back.frameSeconds()));
        IntStream.range(0, planes.size())
            .forEach(i -> assertArrayEquals(planes.get(i).bytes(), back.planes().get(i).bytes()));
      }
    }
  }

  @Test
  void everyCutIsRefused() throws Exception {
    byte[] plain = nifti1(ByteOrder.LITTLE_ENDIAN).array();
    for (byte[] whole : List.of(plain, gzip(plain))) {
      for (int length = 0; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThrows(InputException.class, () -> read(cut));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(shorts = {-5, 0, 400, 32767})
  void absurdSizesAreRefusedBeforeAllocating(short length) throws Exception {
    byte[] bytes =
        gzip(
            nifti1(ByteOrder.LITTLE_ENDIAN)
                .putShort(42, length)
                .putShort(44, length)
                .putShort(46, length)
                .array());
    assertThrows(InputException.class, () -> read(bytes));
  }

  @Test
  void mutatedHeadersAreReadOrRefused() throws IOException {
    var random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      byte[] bytes = withSform(2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4, 0).putShort(252, (short) 1).array();
      random
          .ints(8, 40, 330)
          .forEach(at -> bytes[at] = (byte) (random.nextBoolean() ? random.nextInt() : 0xff));
      try {
        assertTrue(read(bytes).grid().shape().size() <= 48);
      } catch (InputException _) {
        refused++;
      }
    }
    assertTrue(refused > 100 && refused < 2900);
  }
}
