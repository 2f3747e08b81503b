package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.isophase.results.StoredResult;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release has stored must open whole. The workbench's own tests open the projects and the
 * reviews.
 */
class FixturesTest {
  private static final Path FIXTURES = Run.CHECKOUT.resolve("tests/fixtures");

  @TempDir Path folder;

  static Stream<String> releases() throws IOException {
    return Scans.names(FIXTURES).stream();
  }

  static Stream<Path> results() throws IOException {
    return under(FIXTURES).stream().filter(StoredResult::isIn).map(FIXTURES::relativize);
  }

  @ParameterizedTest
  @MethodSource("results")
  void aResultKeepsItsVerdictAndEveryFile(Path name) throws Exception {
    Path result = FIXTURES.resolve(name);
    StoredResult stored = StoredResult.read(result);
    assertEquals("aligned", stored.verdict().orElseThrow().word());
    Set<Path> strangers = new TreeSet<>(under(result));
    strangers.removeIf(Files::isDirectory);
    // A batch, a template and the workbench put these beside a registration's own files.
    strangers.removeAll(
        Stream.of("batch.stamp", "jacobian.nii.gz", "initial.tfm", "review.csv")
            .map(result::resolve)
            .toList());
    for (String file : stored.files()) {
      strangers.removeIf(path -> path.startsWith(result.resolve(file)));
      if (file.endsWith(".nii.gz") || file.endsWith(".zarr")) {
        assertTrue(Scans.read(result.resolve(file)).grid().shape().size() > 1, file);
      }
    }
    assertEquals(Set.of(), strangers);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void registrationsAndSeriesApplyAsTheyDid(String release) throws Exception {
    copy(release);
    assertApplies("rigid", "moving.nii.gz", "registered.nii.gz");
    assertApplies("deformable", "moving.nii.gz", "registered.nii.gz");
    assertApplies("stabilize", "series.nii.gz", "stabilized.nii.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aBatchsRowsAreDoneAlreadyAndApply(String release) throws Exception {
    copy(release);
    Run run = Run.of(folder, "batch pairs.csv -o batch").succeeds();
    assertTrue(run.out().contains("2 had been done already"), run.out());
    assertEquals(List.of("aligned", "aligned"), Pairs.column(folder.resolve("batch"), "verdict"));
    for (String kept : List.of("batch/forth/result.json", "batch/back/result.json")) {
      assertUnchanged(release, kept);
    }
    assertApplies("batch/forth", "moving.nii.gz", "registered.nii.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aFusionIsKnownForAResult(String release) throws Exception {
    copy(release);
    Run.of(folder, "fuse fixed.nii.gz moving.nii.gz -o fuse").isRefused("fuse", "--force");
    assertUnchanged(release, "fuse/fused.nii.gz");
  }

  @Test
  void aTemplatesMembersApply() throws Exception {
    copy("9420d0e");
    assertApplies("template/images/moving", "moving.nii.gz", "registered.nii.gz");
  }

  private void assertApplies(String result, String input, String output) throws Exception {
    Run.of(folder, "apply " + result + " " + input + " -o again.nii --force").succeeds();
    Image expected = Scans.read(folder.resolve(result).resolve(output));
    Image found = Scans.read(folder.resolve("again.nii"));
    assertEquals(expected.frames(), found.frames());
    for (int frame = 0; frame < expected.frames(); frame++) {
      assertArrayEquals(
          expected.brightness(frame, Workers.SERIAL).values(),
          found.brightness(frame, Workers.SERIAL).values(),
          1,
          result);
    }
  }

  private void assertUnchanged(String release, String file) throws IOException {
    assertEquals(
        -1, Files.mismatch(FIXTURES.resolve(release).resolve(file), folder.resolve(file)), file);
  }

  private void copy(String release) throws IOException {
    Path source = FIXTURES.resolve(release);
    for (Path file : under(source)) {
      Files.copy(file, folder.resolve(source.relativize(file)));
    }
  }

  private static List<Path> under(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.skip(1).sorted().toList();
    }
  }
}
