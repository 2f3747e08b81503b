package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folders that the first release's jobs on many images wrote are still of use. */
class JobFixturesTest {
  private static final Path RELEASE = Run.CHECKOUT.resolve("tests/fixtures/0.1.0");

  @TempDir Path folder;

  @BeforeEach
  void copyFixtures() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASE)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(RELEASE.relativize(file)));
      }
    }
  }

  @Test
  void aBatchsRowsAreDoneAlreadyAndApply() throws Exception {
    Run run = Run.of(folder, "batch pairs.csv -o batch").succeeds();
    assertTrue(run.out().contains("2 had been done already"), run.out());
    assertEquals(List.of("aligned", "aligned"), Pairs.column(folder.resolve("batch"), "verdict"));
    for (String kept : List.of("batch/forth/result.json", "batch/back/result.json")) {
      assertEquals(-1, Files.mismatch(RELEASE.resolve(kept), folder.resolve(kept)), kept);
    }
    Run.of(folder, "apply batch/forth moving.nii.gz -o again.nii").succeeds();
    assertSameValues("batch/forth/registered.nii.gz", "again.nii");
  }

  @Test
  void aStabilizedSeriesApplies() throws Exception {
    Run.of(folder, "apply stabilize series.nii.gz -o again.nii").succeeds();
    assertSameValues("stabilize/stabilized.nii.gz", "again.nii");
  }

  /** A fusion has no one transform to apply. */
  @Test
  void aFusionIsReadAndKnownForAResult() throws Exception {
    Run.of(folder, "apply rigid/transform.tfm moving.nii.gz --like fuse/fused.nii.gz -o again.nii")
        .succeeds();
    assertSameValues("rigid/registered.nii.gz", "again.nii");
    Run.of(folder, "fuse fixed.nii.gz moving.nii.gz -o fuse").isRefused("fuse", "--force");
    assertEquals(
        -1,
        Files.mismatch(RELEASE.resolve("fuse/fused.nii.gz"), folder.resolve("fuse/fused.nii.gz")));
  }

  private void assertSameValues(String stored, String made) throws Exception {
    Image expected = Scans.read(RELEASE.resolve(stored));
    Image found = Scans.read(folder.resolve(made));
    assertEquals(expected.frames(), found.frames());
    for (int frame = 0; frame < expected.frames(); frame++) {
      assertArrayEquals(
          expected.brightness(frame, Workers.SERIAL).values(),
          found.brightness(frame, Workers.SERIAL).values(),
          1);
    }
  }
}
