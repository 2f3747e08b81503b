package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of hard inputs share. The manual lists the kinds by their numbers. */
abstract class HardInputs {
  static final Grid GRID = Grid.of(64, 64, 64);
  static final AffineTransform SHIFT = AffineTransform.translation(3.43, -4.54, 5.65);
  private static final Phantom LARGE = Phantom.blobs(3, 5, 16, 48, 6, 3);
  private static final Phantom TEXTURE = Phantom.blobs(3, 40, 10, 54, 2, 4);

  /** Five blobs, and a weak texture. */
  static final Phantom BLOBS = new Phantom(point -> LARGE.at(point) + 0.1 * TEXTURE.at(point));

  @TempDir Path folder;

  /** Registers {@code fixed.nii} and {@code moving.nii}, which must come out as aligned. */
  Run register(String options) throws Exception {
    return Run.of(folder, "register fixed.nii moving.nii -o out --force " + options).succeeds();
  }

  AffineTransform found() throws IOException {
    return Scans.transform(folder.resolve("out"));
  }

  void near(AffineTransform truth, double tolerance) throws Exception {
    assertEquals(
        0, Trials.error(truth, found(), Scans.read(folder.resolve("fixed.nii")).grid()), tolerance);
  }
}
