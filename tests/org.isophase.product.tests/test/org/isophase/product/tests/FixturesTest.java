package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.results.ResultFolder;
import org.isophase.results.project.Project;
import org.isophase.results.project.ProjectFile;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release has stored must open whole. Add a folder for a new release, and never change an
 * old one.
 */
class FixturesTest {
  @TempDir Path folder;

  static Stream<Path> releases() throws IOException {
    Path fixtures = Run.CHECKOUT.resolve("tests/fixtures");
    return Scans.names(fixtures).stream().map(fixtures::resolve);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void resultFoldersStillApply(Path release) throws Exception {
    for (String name : List.of("rigid", "deformable")) {
      Path result = release.resolve(name);
      Run.of(
              Run.command(
                  folder,
                  List.of(
                      "apply",
                      result.toString(),
                      release.resolve("moving.nii.gz").toString(),
                      "-o",
                      name + ".nii")))
          .succeeds();
      assertArrayEquals(
          Scans.values(result.resolve("registered.nii.gz")).values(),
          Scans.values(folder.resolve(name + ".nii")).values(),
          1);
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void projectStillOpens(Path release) throws Exception {
    Project project = ProjectFile.read(release.resolve("project.isophase"), Installed.CONTEXT);
    Image fixed = Scans.read(project.fixed().path());
    assertEquals(project.fixed().fingerprint(), Project.fingerprint(fixed));
    assertEquals(1, project.start().landmarks().size());
    assertEquals(2, project.runs().size());
    for (var run : project.runs()) {
      Transform stored =
          Installed.FORMATS.readTransform(
              ResultFolder.transformFile(release.resolve(run.recipe().model().toString())),
              Installed.CONTEXT);
      assertEquals(0, Trials.fieldError(stored, run.fixedToMoving(), fixed.grid()), 0.01);
      assertEquals("aligned", run.verdict());
      assertFalse(run.findings().getFirst().evidence().plots().isEmpty());
    }
  }
}
