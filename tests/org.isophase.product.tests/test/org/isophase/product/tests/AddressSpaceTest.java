package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster's scheduler limits the address space, of which Java reserves far more than it uses. */
class AddressSpaceTest {
  @TempDir Path folder;

  private Run registerWithin(int kilobytes) throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "only Linux enforces the limit");
    Scans.writePair(
        folder, Phantom.head(2, 96, 1), Grid.of(96, 96), AffineTransform.translation(4, -3));
    String script = "ulimit -v " + kilobytes + "; exec \"$0\" register fixed.nii moving.nii -o out";
    return Run.of(
        new ProcessBuilder("sh", "-c", script, Run.HOME + "/bin/isophase")
            .directory(folder.toFile()));
  }

  @Test
  void theLeastLimitIsEnough() throws Exception {
    registerWithin(2_000_000).succeeds();
    assertArrayEquals(new double[] {4, -3}, Scans.transform(folder.resolve("out")).offset(), 0.1);
  }

  @Test
  void aLowerOneIsRefused() throws Exception {
    registerWithin(1_000_000).isRefused("address space", "ulimit -v");
  }
}
