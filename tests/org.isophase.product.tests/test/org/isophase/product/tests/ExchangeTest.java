package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** transformix and plastimatch, on an oblique pair with unequal grids. */
class ExchangeTest {
  private static final Grid FIXED = Installed.oblique(0.3, 40, 48, 32);
  private static final Grid MOVING =
      Installed.oblique(-0.5, 9, 9, 9).resized(Shape.of(44, 40, 50), 1.2, 1.3, 1);

  @TempDir static Path folder;

  @BeforeAll
  static void writePair() throws IOException {
    assumeTrue(
        Run.has("transformix") && Run.has("plastimatch"), "elastix or plastimatch is missing");
    Phantom head = Phantom.head(3, 40, 1);
    Scans.write(
        folder.resolve("fixed.nii"),
        head.seenThrough(
                Transform.chain(List.of(new Wave(3, 0.7, 40), Trials.motion(FIXED, 8, 2, 1))))
            .on(FIXED));
    Scans.write(folder.resolve("moving.nii"), head.on(MOVING));
  }

  private static void same(String theirs, String ours) throws Exception {
    ScalarImage expected = Scans.values(folder.resolve(theirs));
    assertTrue(expected.grid().coincidesWith(Scans.values(folder.resolve(ours)).grid()));
    assertTrue(Intensities.of(expected.values()).high() > 0.8);
    assertArrayEquals(expected.values(), Scans.values(folder.resolve(ours)).values(), 2e-3f);
  }

  @ParameterizedTest
  @CsvSource({"affine, transform.tfm", "deformable, displacement.nii.gz"})
  void theyReproduceOurImage(String model, String file) throws Exception {
    Run.of(folder, "register fixed.nii moving.nii -o out --force --model " + model);
    Run.of(folder, "convert out ours.txt --to elastix --force").succeeds();
    Run.program(folder, "transformix -in moving.nii -tp ours.txt -out .");
    same("result.nii.gz", "out/registered.nii.gz");
    Run.program(
        folder,
        "plastimatch warp --input moving.nii --xf out/"
            + file
            + " --fixed fixed.nii --output-img warped.nii");
    same("warped.nii", "out/registered.nii.gz");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void weReproduceAChainOfElastix(boolean directions) throws Exception {
    String common =
        """
        (Registration "MultiResolutionRegistration")
        (Metric "AdvancedMeanSquares")
        (Optimizer "AdaptiveStochasticGradientDescent")
        (ImageSampler "Random")
        (NumberOfSpatialSamples 500)
        (NumberOfResolutions 1)
        (MaximumNumberOfIterations 30)
        (AutomaticScalesEstimation "true")
        (FinalGridSpacingInPhysicalUnits 12)
        (HowToCombineTransforms "Compose")
        (AutomaticTransformInitialization "true")
        (FinalBSplineInterpolationOrder 1)
        (ResultImageFormat "nii")
        (ResultImagePixelType "float")
        """;
    for (String kind : List.of("Euler", "BSpline")) {
      Files.writeString(
          folder.resolve(kind + ".txt"),
          common
              + "(UseDirectionCosines \""
              + directions
              + "\")\n"
              + "(Transform \""
              + kind
              + "Transform\")\n");
    }
    Files.createDirectories(folder.resolve("elastix"));
    Run.program(
        folder, "elastix -f fixed.nii -m moving.nii -p Euler.txt -p BSpline.txt -out elastix");
    for (int stage = 0; stage < 2; stage++) {
      Run.of(
              folder,
              "apply elastix/TransformParameters." + stage + ".txt moving.nii -o ours.nii --force")
          .succeeds();
      same("elastix/result." + stage + ".nii", "ours.nii");
    }
  }

  @Test
  void weReproducePlastimatch() throws Exception {
    Files.writeString(
        folder.resolve("job.txt"),
        "[GLOBAL]\n"
            + "fixed=fixed.nii\n"
            + "moving=moving.nii\n"
            + "xform_out=theirs.tfm\n"
            + "[STAGE]\n"
            + "xform=rigid\n"
            + "optim=versor\n"
            + "max_its=15\n"
            + "res=2 2 2\n");
    Run.program(folder, "plastimatch register job.txt");
    Run.program(
        folder,
        "plastimatch warp --input moving.nii --xf theirs.tfm --fixed fixed.nii --output-img"
            + " theirs.nii --output-vf theirs.mha");
    for (String transform : List.of("theirs.tfm --like fixed.nii", "theirs.mha")) {
      Run.of(folder, "apply " + transform + " moving.nii -o ours.nii --force").succeeds();
      same("theirs.nii", "ours.nii");
    }
  }
}
