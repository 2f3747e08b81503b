package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Numbers;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ITK's own readers find in the files that we write. */
class ItkTest {
  private static final String HEADERS = "/usr/include/ITK-5.2";
  private static final String LIBRARIES =
      "ITKIOTransformHDF5 ITKIOTransformMatlab ITKIOTransformInsightLegacy ITKIOTransformBase"
          + " ITKTransform ITKIOMeta ITKMetaIO ITKIONIFTI ITKIONRRD ITKIOImageBase ITKCommon itkvnl"
          + " itkvnl_algo itkv3p_netlib itksys";

  @TempDir static Path folder;

  @BeforeAll
  static void compileTheReader() throws Exception {
    assumeTrue(
        Run.has("g++") && Files.isDirectory(Path.of(HEADERS)), "ITK's headers or g++ are missing");
    Files.copy(Run.CHECKOUT.resolve("tests/reference/itk_reads.cxx"), folder.resolve("reader.cxx"));
    Run.program(
        folder,
        "g++ -std=c++14 -w -I/usr/include/eigen3 -I"
            + HEADERS
            + " reader.cxx -o reader "
            + LIBRARIES.replaceAll("\\S+", "-l$0-5.2"));
  }

  private static Run itk(String words) throws Exception {
    return Run.of(new ProcessBuilder(("./reader " + words).split(" ")).directory(folder.toFile()));
  }

  @ParameterizedTest
  @CsvSource({
    "tfm, 2, false",
    "tfm, 3, false",
    "mat, 2, false",
    "mat, 3, false",
    "h5, 2, false",
    "h5, 3, false",
    "h5, 2, true",
    "h5, 3, true"
  })
  void transformsTakePointsToTheSamePlaces(String ending, int dimension, boolean deformed)
      throws Exception {
    Grid grid =
        dimension == 3
            ? Installed.oblique(0.4, 9, 8, 7)
            : new Grid(Shape.of(9, 8), AffineTransform.scaling(1, 2).then(Rotations.of(0.4)));
    AffineTransform linear =
        Trials.motion(grid, 25, 3, 1)
            .then(AffineTransform.scaling(1.1, 0.9, 1).withDimension(dimension));
    Transform ours =
        deformed
            ? DisplacementField.sampled(
                Transform.chain(List.of(new Wave(dimension, 1, 20), linear)), grid, Workers.SERIAL)
            : linear;
    Path file = folder.resolve("transform." + ending);
    Installed.FORMATS.transformWriter(file, Optional.empty()).write(ours, file, Installed.CONTEXT);
    for (double[] corner : grid.corners().subList(0, 3)) {
      double[] point = Vectors.plus(Vectors.times(corner, 0.7), Vectors.times(grid.centre(), 0.3));
      assertArrayEquals(
          ours.apply(point),
          Numbers.of(itk(file.getFileName() + " " + Numbers.spelled(" ", point)).succeeds().out()),
          deformed ? 2e-3 : 1e-9);
    }
  }

  /** The one case that ITK refuses is the one of which we warn. */
  @ParameterizedTest
  @CsvSource({"nii, 0", "nrrd, 0", "mha, 0", "nii, 0.3", "nrrd, 0.3", "mha, 0.3"})
  void imagesLieInTheSamePlaces(String ending, double shear) throws Exception {
    AffineTransform place =
        AffineTransform.of(new double[] {1, 0, 0, 0, 1, shear, 0, 0, 1}, new double[3])
            .then(Installed.oblique(0.4, 5, 4, 3).indexToPhysical());
    Path file = folder.resolve("image." + ending);
    List<String> warnings = new ArrayList<>();
    Installed.FORMATS
        .imageWriter(file, Optional.empty())
        .write(
            Installed.random(
                new Grid(Shape.of(5, 4, 3), place), PixelType.INT16, Channels.GREY, 1, 1),
            file,
            new FormatContext(Workers.SERIAL, warnings::add));
    Run run = itk("image." + ending);
    assertEquals(run.status() == 0, warnings.isEmpty(), run.err());
    if (run.status() == 0) {
      assertArrayEquals(
          Stream.of(place.offset(), place.column(0), place.column(1), place.column(2))
              .flatMapToDouble(Arrays::stream)
              .toArray(),
          Numbers.of(run.out()),
          1e-4);
    }
  }
}
