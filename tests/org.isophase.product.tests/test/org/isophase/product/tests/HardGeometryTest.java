package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.isophase.api.format.PointTable;
import org.isophase.format.points.internal.FcsvFormat;
import org.isophase.format.points.internal.MarkupsFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hard inputs 1 to 8, 18 and 19: directions, coordinates and awkward shapes. */
class HardGeometryTest extends HardInputs {
  private static final String IDENTITY =
      "#Insight Transform File V1.0\n"
          + "Transform: TranslationTransform_double_3_3\n"
          + "Parameters: 0 0 0\n";

  @Test
  void kind01PointsTravelWithTheImage() throws Exception {
    AffineTransform truth = Trials.motion(GRID, 10, 6, 1);
    Scans.writePair(folder, BLOBS, GRID, truth);
    register("");
    double[] centre = {20, 31, 24};
    Files.writeString(
        folder.resolve("p.csv"), "x,y,z\n" + Numbers.spelled(",", truth.apply(centre)));
    assertTrue(
        Run.of(folder, "apply out p.csv -o q.csv")
            .succeeds()
            .out()
            .contains("moving side to fixed side, LPS"));
    assertArrayEquals(
        centre,
        Installed.FORMATS.readPoints(folder.resolve("q.csv"), Installed.CONTEXT).point(0),
        0.1);
  }

  @Test
  void kind02CoordinatesSayThatTheyAreLps() throws Exception {
    patched(GRID, header -> header.putFloat(280, 1).putFloat(300, 1).putShort(252, (short) 0));
    Files.writeString(folder.resolve("p.txt"), "index\n1\n10 20 30\n");
    assertTrue(
        Run.of(folder, "info p.txt --fixed fixed.nii")
            .succeeds()
            .out()
            .matches("(?s).*LPS.*-10  -20  30.*"));
  }

  @Test
  void kind03FlirtNeedsBothImagesAndGetsItsOwnSpace() throws Exception {
    Scans.write(
        folder.resolve("fixed.nii"),
        BLOBS.on(new Grid(Shape.of(11, 8, 8), AffineTransform.scaling(2, 1, 3))));
    Scans.write(
        folder.resolve("moving.nii"),
        BLOBS.on(
            new Grid(
                Shape.of(6, 7, 8),
                AffineTransform.scaling(-1, 4, 1).then(AffineTransform.translation(7, 0, 0)))));
    Files.writeString(
        folder.resolve("t.tfm"),
        "#Insight Transform File V1.0\n"
            + "Transform: AffineTransform_double_3_3\n"
            + "Parameters: 0 -1 0 1 0 0 0 0 1 1 2 3\n"
            + "FixedParameters: 10 20 30\n");
    Run.of(folder, "convert t.tfm t.mat --to fsl").isRefused("both images");
    Run.of(folder, "convert t.tfm t.mat --to fsl --fixed fixed.nii --moving moving.nii").succeeds();
    // By hand: the fixed (x, y, z) goes to (31 − y, x + 12, z + 3). FSL counts x from 20 down in
    // the fixed image, and from 7 down in the moving one.
    assertArrayEquals(
        new double[] {0, -1, 0, 32, 1, 0, 0, 24, 0, 0, 1, -3, 0, 0, 0, 1},
        Numbers.of(Files.readString(folder.resolve("t.mat"))),
        1e-4);
    Run.of(folder, "convert t.tfm t.ras").succeeds();
    assertArrayEquals(
        new double[] {0, -1, 0, -31, 1, 0, 0, -12, 0, 0, 1, 3, 0, 0, 0, 1},
        Numbers.of(Files.readString(folder.resolve("t.ras"))),
        1e-4);
  }

  @Test
  void kind04DisagreeingFormsAreNamedAndTheSformWins() throws Exception {
    patched(GRID, header -> header.putFloat(292, 20));
    assertTrue(register("").err().contains("20.0 mm apart"));
    assertArrayEquals(new double[] {20, 0, 0}, found().apply(0, 0, 0), 0.05);
    assertTrue(
        Scans.read(folder.resolve("out/registered.nii.gz"))
            .grid()
            .coincidesWith(Scans.read(folder.resolve("fixed.nii")).grid()));
  }

  @Test
  void kind05JunkInUnusedFormsIsIgnored() throws Exception {
    patched(GRID, header -> header.putInt(252, 0).putFloat(284, 77).putFloat(256, Float.NaN));
    assertTrue(register("").err().contains("no orientation"));
    near(AffineTransform.identity(3), 0.05);
  }

  @Test
  void kind06ShearIsHonoured() throws Exception {
    Grid tilted =
        GRID.moved(
            AffineTransform.of(
                new double[] {0.955, -0.296, 0, 0.296, 0.955, 0.268, 0, 0, 1},
                new double[] {8, -12, 0}));
    Scans.write(folder.resolve("fixed.nii"), BLOBS.on(GRID));
    Scans.write(folder.resolve("moving.nii"), BLOBS.on(tilted));
    register("");
    near(AffineTransform.identity(3), 0.05);
  }

  @Test
  void kind07UnitsAreConverted() throws Exception {
    patched(
        GRID.moved(AffineTransform.scaling(500, 500, 500)), header -> header.put(123, (byte) 3));
    Scans.write(
        folder.resolve("moving.nii"),
        BLOBS.on(GRID).on(GRID.moved(AffineTransform.scaling(0.5, 0.5, 0.5))));
    register("");
    near(AffineTransform.identity(3), 0.02);
    assertEquals(0.5, Scans.read(folder.resolve("out/registered.nii.gz")).grid().spacing(0), 1e-6);
  }

  @Test
  void kind08NoOverlapAndFlippedStorage() throws Exception {
    AffineTransform away = AffineTransform.translation(300, -400, 0);
    Scans.write(folder.resolve("fixed.nii"), BLOBS.on(GRID));
    Scans.write(
        folder.resolve("moving.nii"),
        BLOBS
            .moved(away)
            .on(
                GRID.moved(
                    AffineTransform.scaling(-1, 1, 1)
                        .taking(GRID.centre(), away.apply(GRID.centre())))));
    register("");
    near(away, 0.05);
  }

  @ParameterizedTest
  @CsvSource({"64, 64, 1, 0", "64, 1, 64, 0", "127, 130, 3, 5", "128, 128, 6, 5"})
  void kind18And19SingleSlicesAndSlabs(int nx, int ny, int nz, double thickness) throws Exception {
    Grid grid =
        new Grid(
            Shape.of(nx, ny, nz),
            thickness > 0
                ? AffineTransform.scaling(0.5, 0.5, thickness)
                : AffineTransform.identity(3));
    AffineTransform truth = AffineTransform.translation(3.3, ny > 1 ? -2.4 : 0, ny > 1 ? 0 : -2.4);
    Phantom picture = Phantom.head(2, 64, 1);
    Scans.writePair(
        folder,
        new Phantom(
            point ->
                picture.at(point[0], point[ny > 1 ? 1 : 2]) * (1 + point[ny > 1 ? 2 : 1] / 20)),
        grid,
        truth);
    register("--model translation");
    double[] shift = found().offset();
    assertEquals(0, thickness > 0 ? 0 : shift[ny > 1 ? 2 : 1]);
    assertArrayEquals(
        new double[] {3.3, -2.4}, new double[] {shift[0], shift[ny > 1 ? 1 : 2]}, 0.05);
    assertEquals(grid.shape(), Scans.read(folder.resolve("out/registered.nii.gz")).grid().shape());
  }

  @Test
  void kind23HugeOutputNamesTheLimit() throws Exception {
    patched(
        Grid.of(4, 4, 4),
        header ->
            header
                .putShort(42, (short) 2048)
                .putShort(44, (short) 2048)
                .putShort(46, (short) 1025));
    Files.writeString(folder.resolve("t.tfm"), IDENTITY);
    Run.of(folder, "apply t.tfm moving.nii --like fixed.nii -o big.nii").isRefused("limit");
    Run.of(folder, "convert t.tfm t.txt --to elastix --fixed moving.nii").succeeds();
    Files.writeString(
        folder.resolve("t.txt"),
        Files.readString(folder.resolve("t.txt")).replace("(Size 4 4 4)", "(Size 2048 2048 1025)"));
    Run.of(folder, "apply t.txt moving.nii -o big.nii").isRefused("1000000000");
  }

  @Test
  void landmarksStartARunAndOthersCheckIt() throws Exception {
    AffineTransform truth = Trials.motion(GRID, 150, 3, 1);
    Scans.writePair(folder, BLOBS, GRID, truth);
    PointTable points = PointTable.of(GRID.corners());
    new FcsvFormat().write(points, folder.resolve("f.fcsv"), Installed.CONTEXT);
    new MarkupsFormat()
        .write(
            points.moved(truth.then(AffineTransform.translation(0, 2, 0))),
            folder.resolve("m.json"),
            Installed.CONTEXT);
    register(
        "--method intensity --fixed-points f.fcsv --moving-points m.json --check-fixed f.fcsv"
            + " --check-moving m.json");
    near(truth, 0.05);
    assertEquals(
        2,
        Scans.summary(folder.resolve("out"))
            .getAsJsonObject("landmarkError")
            .get("mean")
            .getAsDouble(),
        0.1);
  }

  @Test
  void chainIsResampledOnce() throws Exception {
    Scans.write(folder.resolve("a.nii"), BLOBS.on(GRID, 0.3, 1));
    Files.writeString(folder.resolve("half.tfm"), IDENTITY.replace("0 0 0", "0.5 0 0"));
    Files.writeString(folder.resolve("back.ras"), "1 0 0 0.5\n0 1 0 0\n0 0 1 0\n0 0 0 1\n");
    Run.of(folder, "apply half.tfm a.nii --then back.ras -o b.nii").succeeds();
    assertArrayEquals(
        Scans.values(folder.resolve("a.nii")).values(),
        Scans.values(folder.resolve("b.nii")).values());
  }

  /** A pair of equal images, with changes to the fixed one's header. */
  private void patched(Grid grid, Consumer<ByteBuffer> change) throws IOException {
    Scans.write(folder.resolve("moving.nii"), BLOBS.on(Grid.of(grid.shape().lengths())).on(grid));
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("moving.nii")))
            .order(ByteOrder.LITTLE_ENDIAN);
    change.accept(bytes);
    Files.write(folder.resolve("fixed.nii"), bytes.array());
  }
}
