package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public scans with published motions. */
class RealPairsTest {
  private static final String SLICES = "pairs/itk_brain_2d/BrainProtonDensitySlice";

  @TempDir Path folder;

  private Run register(Path fixed, Path moving, String... options) throws Exception {
    return Run.of(
        Run.command(
            folder,
            Stream.concat(
                    Stream.of(
                        "register", fixed.toString(), moving.toString(), "-o", "out", "--force"),
                    Stream.of(options))
                .toList()));
  }

  @Test
  void shiftedSliceGivesItsWholePixels() throws Exception {
    register(
            Scans.real(SLICES + "Border20.png"),
            Scans.real(SLICES + "Shifted13x17y.png"),
            "--method",
            "hosvd")
        .succeeds();
    assertArrayEquals(new double[] {13, 17}, Scans.transform(folder.resolve("out")).offset(), 0.05);
    assertTrue(Files.exists(folder.resolve("out/registered.png")));
  }

  @ParameterizedTest
  @CsvSource({
    "R10X13Y17, rigid, 10, 1, 13.11, 15.90",
    "R10X13Y17S12, similarity, -9.99, 0.8334, -13.11, -11.93"
  })
  void turnedSlicesGiveTheirRotationAndScale(
      String name, String model, double degrees, double scale, double x, double y)
      throws Exception {
    register(
            Scans.real(SLICES + "Border20.png"),
            Scans.real(SLICES + name + ".png"),
            "--model",
            model)
        .succeeds();
    AffineTransform found = Scans.transform(folder.resolve("out"));
    assertEquals(degrees, Math.toDegrees(Math.atan2(found.linear(1, 0), found.linear(0, 0))), 0.03);
    assertEquals(scale, Math.sqrt(found.determinant()), 0.001);
    assertArrayEquals(new double[] {110 + x, 128 + y}, found.apply(110, 128), 0.05);
  }

  @Test
  void strokeT2ComesBackFromALargeTurn() throws Exception {
    assertEquals(0, errorAfter(120, "stroke_t1_t2_flair/T1", "stroke_t1_t2_flair/T2", true), 0.5);
  }

  /**
   * A PET voxel is 5.5 mm wide and 8.4 mm across. The published PET shows the skin some millimetres
   * outside the CT's.
   */
  @ParameterizedTest
  @CsvSource({"CT, MR_T1, 5.5", "MR_T1, PET, 5.5", "CT, PET, 8.4"})
  void sarcomaScansComeNearAndAreDoubtful(String fixed, String moving, double limit)
      throws Exception {
    String fixedName = "pet_ct_mr_sts002/" + fixed + "_image";
    assertEquals(
        0, errorAfter(20, fixedName, "pet_ct_mr_sts002/" + moving + "_image", false), limit);
    if (!moving.equals("MR_T1")) {
      return; // Each run goes through every search, so one pair stands for the way back.
    }
    AffineTransform there = Scans.transform(folder.resolve("out"));
    Path first = Scans.real("pairs/" + fixedName + ".nii.gz");
    assertEquals(3, register(folder.resolve("moving.nii"), first).status());
    AffineTransform back = Scans.transform(folder.resolve("out"));
    assertEquals(0, Trials.error(there, back.inverse(), Scans.read(first).grid()), 1e-3);
  }

  private double errorAfter(double degrees, String fixedName, String movingName, boolean aligned)
      throws Exception {
    Path fixed = Scans.real("pairs/" + fixedName + ".nii.gz");
    ScalarImage moving = Scans.values(Scans.real("pairs/" + movingName + ".nii.gz"));
    AffineTransform truth = Trials.motion(moving.grid(), degrees, 20, 1);
    Scans.write(folder.resolve("moving.nii"), moving.on(moving.grid().moved(truth)));
    assertEquals(aligned ? 0 : 3, register(fixed, folder.resolve("moving.nii")).status());
    assertEquals(
        aligned ? "aligned" : "doubtful",
        Scans.summary(folder.resolve("out")).get("verdict").getAsString());
    Grid smaller =
        Stream.of(Scans.read(fixed).grid(), moving.grid())
            .min(Comparator.comparingDouble(Grid::volume))
            .orElseThrow();
    double error = Trials.error(truth, Scans.transform(folder.resolve("out")), smaller);
    System.out.printf(Locale.ROOT, "%s onto %s: %.2f mm%n", movingName, fixedName, error);
    return error;
  }
}
