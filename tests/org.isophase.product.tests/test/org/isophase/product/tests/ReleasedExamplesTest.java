package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The newest release's examples, with their tests, compile against this product and work in it. */
class ReleasedExamplesTest {
  private static final Path EXAMPLES = Run.CHECKOUT.resolve("tests/fixtures/9420d0e/examples");
  private static final Grid GRID = Grid.of(96, 96);
  private static final String HEADERS =
      """
      Bundle-SymbolicName: org.example
      Service-Component: method.xml,job.xml
      DynamicImport-Package: org.isophase.*
      """;

  @TempDir static Path folder;
  private static Path jar;

  @BeforeAll
  static void buildThemAll() throws IOException {
    Scans.writePair(folder, Phantom.head(2, 96, 1), GRID, AffineTransform.translation(4, -3));
    jar =
        Plugin.build(
            EXAMPLES,
            HEADERS,
            Map.of(
                "method.xml",
                Plugin.component(
                    "centroid",
                    "org.example.centroid.CentroidMethod",
                    "org.isophase.api.RegistrationService"),
                "job.xml",
                Plugin.component(
                    "difference",
                    "org.example.difference.DifferenceJob",
                    "org.isophase.results.job.Job")),
            Files.createDirectory(folder.resolve("dropins")).resolve("examples.jar"));
  }

  private static Run run(String line) throws Exception {
    ProcessBuilder command = Run.command(folder, List.of(line.split(" ")));
    command.environment().put("ISOPHASE_DROPINS", jar.getParent().toString());
    return Run.of(command).succeeds();
  }

  @Test
  void theMethodRegisters() throws Exception {
    run("register fixed.nii moving.nii -o method --method centroid --set centroid.threshold=0.2");
    assertArrayEquals(
        new double[] {4, -3}, Scans.transform(folder.resolve("method")).offset(), 0.1);
  }

  @Test
  void theJobWritesItsResult() throws Exception {
    run("difference fixed.nii moving.nii -o job");
    assertEquals("aligned", Scans.summary(folder.resolve("job")).get("verdict").getAsString());
    assertClose(new float[GRID.shape().size()], "job/difference.nii.gz");
  }

  @Test
  void theProgramRunsWithoutOsgi() throws Exception {
    Run.of(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    jar + File.pathSeparator + Run.HOME + "/plugins/*",
                    "org.example.library.Align",
                    "fixed.nii",
                    "moving.nii",
                    "program.nii")
                .directory(folder.toFile()))
        .succeeds();
    assertClose(Scans.values(folder.resolve("fixed.nii")).values(), "program.nii");
  }

  /** To a tenth of how far the two inputs differ. */
  private static void assertClose(float[] expected, String file) throws Exception {
    double before =
        distance(
            Scans.values(folder.resolve("fixed.nii")).values(),
            Scans.values(folder.resolve("moving.nii")));
    double after = distance(expected, Scans.values(folder.resolve(file)));
    assertTrue(after < before / 10, after + " is left of " + before);
  }

  private static double distance(float[] expected, ScalarImage found) {
    double sum = 0;
    for (int i = 0; i < expected.length; i++) {
      sum += Math.pow(expected[i] - found.values()[i], 2);
    }
    return sum;
  }
}
