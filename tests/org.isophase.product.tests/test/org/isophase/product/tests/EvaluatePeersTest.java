package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluatePeersTest {
  @Test
  void overlapDistancesAndJacobianAreThoseOfAntsAndSimpleItk(@TempDir Path folder)
      throws Exception {
    Run.needs("antsApplyTransforms", "LabelOverlapMeasures", "CreateJacobianDeterminantImage");
    Optional<String> python = Optional.empty();
    for (String place : System.getenv("PATH").split(File.pathSeparator)) {
      String program = Path.of(place, "python3").toString();
      if (python.isEmpty()
          && Files.isExecutable(Path.of(program))
          && Run.of(new ProcessBuilder(program, "-B", "-c", "import numpy, SimpleITK")).status()
              == 0) {
        python = Optional.of(program);
      }
    }
    assumeTrue(python.isPresent(), "no Python on the path has NumPy and SimpleITK");
    var check =
        new ProcessBuilder(
            python.orElseThrow(),
            "-B",
            Run.CHECKOUT.resolve("tests/reference/evaluate_peers.py").toAbsolutePath().toString(),
            Run.HOME.resolve("bin/isophase").toString());
    String out = Run.of(check.directory(folder.toFile())).succeeds().out();
    assertTrue(out.contains("jacobian"), out);
  }
}
