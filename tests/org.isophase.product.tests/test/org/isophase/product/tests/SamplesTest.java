package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.PointTable;
import org.isophase.format.points.internal.ElastixPointsFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that other programs wrote, against what other programs read in them. */
class SamplesTest {
  @TestFactory
  Stream<DynamicTest> imagesHaveTheirValuesInTheirPlaces() throws Exception {
    Path formats = Scans.real("formats");
    assumeTrue(Run.has("plastimatch") && Run.has("gdcmconv"), "plastimatch or GDCM is missing");
    return Run.python("tests/reference/samples.py", formats.toString())
        .out()
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .map(
            sample ->
                dynamicTest(
                    sample.get("name").getAsString(),
                    () ->
                        check(
                            formats.resolve(sample.get("name").getAsString()),
                            new Gson().fromJson(sample.get("probes"), double[][].class))));
  }

  private static void check(Path file, double[][] probes) throws Exception {

    Image image = Scans.read(file);
    Grid grid = image.grid().withDimension(3);
    for (double[] probe : probes) {
      double[] index = grid.physicalToIndex().apply(Arrays.copyOf(probe, 3));
      int[] voxel = Arrays.stream(index).mapToInt(place -> (int) Math.round(place)).toArray();
      assertArrayEquals(Arrays.stream(voxel).asDoubleStream().toArray(), index, 0.005);
      double value =
          image.slope()
                  * image.plane((int) probe[4], (int) probe[3]).get(grid.shape().offset(voxel))
              + image.intercept();
      assertEquals(probe[5], value, 1e-5 * Math.abs(probe[5]) + 1e-9);
    }
  }

  @Test
  void oneTransformInThreeFormatsIsOneTransform() throws Exception {
    Path stem = Scans.real("formats/transforms/from-scanner_to-bold_mode-image");
    Grid anatomy =
        new Grid(
            Shape.of(160, 192, 192),
            AffineTransform.scaling(-1, -1.333333, 1.333333)
                .taking(new double[] {80, 96, 96}, new double[] {1, 5, -1}));
    Grid bold =
        new Grid(
            Shape.of(64, 64, 34),
            AffineTransform.scaling(3.125, -3.125, 4)
                .taking(new double[] {32, 32, 17}, new double[] {-1, -28, -31}));
    FormatContext context = Installed.CONTEXT.withGrids(Optional.of(anatomy), Optional.of(bold));
    Transform itk = Installed.FORMATS.readTransform(Path.of(stem + ".tfm"), context);
    for (String ending : List.of(".fsl", ".lta")) {
      assertEquals(
          0,
          Trials.error(
              itk, Installed.FORMATS.readTransform(Path.of(stem + ending), context), anatomy),
          0.01,
          ending);
    }
  }

  /** The samples come without their images, whose geometry the LTA has. It runs the other way. */
  @ParameterizedTest
  @ValueSource(strings = {"RAS", "oblique"})
  void flirtMatrixIsItsItkTransform(String name) throws Exception {
    Path lta = Scans.real("formats/transforms/affine-" + name + ".fs.lta");
    Optional<Grid> grid = Installed.FORMATS.fixedGrid(lta, Installed.CONTEXT);
    FormatContext context = Installed.CONTEXT.withGrids(grid, grid);
    Transform itk =
        Installed.FORMATS.readTransform(lta.resolveSibling("affine-" + name + ".itk.tfm"), context);
    assertEquals(
        0,
        Trials.error(
            itk,
            Installed.FORMATS.readTransform(lta.resolveSibling("affine-" + name + ".fsl"), context),
            grid.orElseThrow()),
        0.01);
    assertEquals(
        0,
        Trials.error(
            itk,
            ((AffineTransform) Installed.FORMATS.readTransform(lta, context)).inverse(),
            grid.orElseThrow()),
        0.01);
  }

  @TestFactory
  Stream<DynamicTest> transformsMovePointsAsInTransformix(@TempDir Path folder) throws Exception {
    Path samples = Scans.real("formats/transforms");
    assumeTrue(Run.has("transformix"), "elastix is missing");
    return Stream.concat(Scans.names(samples).stream(), Stream.of("data/TransformParameters.1.txt"))
        .filter(name -> name.endsWith(".txt"))
        .map(
            name ->
                dynamicTest(
                    name,
                    () -> {
                      Transform ours =
                          Installed.FORMATS.readTransform(samples.resolve(name), Installed.CONTEXT);
                      Grid grid =
                          Installed.FORMATS
                              .fixedGrid(samples.resolve(name), Installed.CONTEXT)
                              .orElseThrow();
                      PointTable points =
                          PointTable.of(
                              grid.corners().stream()
                                  .map(
                                      corner ->
                                          Vectors.times(Vectors.plus(corner, grid.centre()), 0.5))
                                  .toList());
                      new ElastixPointsFormat()
                          .write(points, folder.resolve("points.txt"), Installed.CONTEXT);
                      // elastix 5.0 knows only the older name of this key.
                      Files.writeString(
                          folder.resolve("old.txt"),
                          Files.readString(samples.resolve(name))
                              .replace("ParameterFileName", "ParametersFileName"));
                      Run.program(
                          samples,
                          "transformix -tp "
                              + folder.resolve("old.txt")
                              + " -def "
                              + folder.resolve("points.txt")
                              + " -out "
                              + folder);
                      PointTable theirs =
                          Installed.FORMATS.readPoints(
                              folder.resolve("outputpoints.txt"), Installed.CONTEXT);
                      for (int i = 0; i < points.size(); i++) {
                        assertArrayEquals(theirs.point(i), ours.apply(points.point(i)), 1e-4);
                      }
                    }));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "affine.tfm",
        "affine-RAS.itk.tfm",
        "affine-oblique.itk.tfm",
        "from-scanner_to-bold_mode-image.tfm"
      })
  void transformsMovePointsAsInItk(String name, @TempDir Path folder) throws Exception {
    Path file = Scans.real("formats/transforms/" + name);
    assumeTrue(Run.has("plastimatch"), "plastimatch is missing");
    Files.writeString(
        folder.resolve("plain.tfm"), Files.readString(file).replace("_float_", "_double_"));
    Grid grid =
        new Grid(
            Shape.of(6, 6, 6),
            AffineTransform.scaling(9, 9, 9).then(AffineTransform.translation(-20, -20, -20)));
    Scans.write(folder.resolve("grid.nii"), new Phantom(_ -> 1).on(grid));
    Run.program(
        folder,
        "plastimatch xf-convert --input plain.tfm --output-type vf --fixed grid.nii --output"
            + " field.nii");
    assertEquals(
        0,
        Trials.fieldError(
            Installed.FORMATS.readTransform(folder.resolve("field.nii"), Installed.CONTEXT),
            Installed.FORMATS.readTransform(file, Installed.CONTEXT),
            grid),
        1e-3);
  }

  @Test
  void listsHoldEachOfTheirTransforms() throws Exception {
    Path samples = Scans.real("formats/transforms");
    List<Transform> two =
        Installed.FORMATS.readTransforms(
            samples.resolve("rotationAndAffine.tfm"), Installed.CONTEXT);
    assertArrayEquals(
        new double[] {0, 2.38406 + Math.sqrt(0.75), -1.41421 + 0.5},
        two.get(1).apply(0, 1, 0),
        1e-9);
    assertArrayEquals(
        new double[] {0, Math.sqrt(0.75), 0.5},
        Installed.FORMATS
            .readTransform(samples.resolve("rotation.tfm"), Installed.CONTEXT)
            .apply(0, 1, 0),
        1e-6);
    assertArrayEquals(
        new double[] {-0.01766376, 0.15143673, -0.22122531},
        Installed.FORMATS
            .readTransforms(samples.resolve("hmc-itk.tfm"), Installed.CONTEXT)
            .get(1)
            .apply(0, 0, 0),
        1e-8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "BRAINSFitTest_AffineRotationMasks.mat",
        "BRAINSFitTest_RigidRotationMasks.mat",
        "MRHeadResampledBSplineTransform.tfm",
        "training_001_ct_to_mr_T1_ground_truth.tfm",
        "affine-antsComposite.h5"
      })
  void transformsMoveAPointAsInScipy(String name) throws Exception {
    Path file = Scans.real("formats/transforms/" + name);
    assertArrayEquals(
        Numbers.of(Run.python("tests/reference/transforms.py", file.toString()).out()),
        Installed.FORMATS.readTransform(file, Installed.CONTEXT).apply(1, 2, 3),
        1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "L1.fcsv, 2, -43.3769, -23.1343",
    "slicer3.fcsv, 56, -12.5, 93.5",
    "midsag.mrk.json, 56, -12.5, 93.5",
    "3DCT_lung_baseline.txt, 10, 94, 92",
    "fixed_point_set_test.txt, 5, 25, 25",
    "Rat-Kidney_HE.pts, 71, 63, 309"
  })
  void landmarksAreInLps(String name, int count, double x, double y) throws Exception {
    PointTable points =
        Installed.FORMATS.readPoints(
            Scans.real("formats/landmarks/" + name),
            Installed.CONTEXT.withGrids(Optional.of(Grid.of(9, 9, 9)), Optional.empty()));
    assertEquals(count, points.size());
    assertArrayEquals(new double[] {x, y}, Arrays.copyOf(points.point(0), 2), 1e-9);
  }
}
