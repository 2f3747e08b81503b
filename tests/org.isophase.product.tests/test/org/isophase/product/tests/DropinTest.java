package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Third-party bundles on the command line, sound and broken. */
class DropinTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writePair() throws IOException {
    Scans.writePair(
        folder, Phantom.head(2, 96, 1), Grid.of(96, 96), AffineTransform.translation(4, -3));
  }

  private static Run run(Path dropins, String line) throws Exception {
    ProcessBuilder command = Run.command(folder, List.of(line.split(" ")));
    command.environment().put("ISOPHASE_DROPINS", dropins.toString());
    return Run.of(command);
  }

  @Test
  void brokenBundlesAreNamedAndTheRestWorks(@TempDir Path dropins) throws Exception {
    Path sound = Plugin.returning("known", "AffineTransform.translation(4, -3)").writeInto(dropins);
    Files.copy(sound, dropins.resolve("twin.jar"));
    Files.write(dropins.resolve("cut.jar"), Arrays.copyOf(Files.readAllBytes(sound), 200));
    new Plugin("test.needy", "needy", "", "return null;", ",absent.thing").writeInto(dropins);
    new Plugin(
            "test.stillborn",
            "stillborn",
            "throw new IllegalStateException(\"no licence\");",
            "return null;",
            "")
        .writeInto(dropins);
    new Plugin("test.mute", "Bad Id", "", "return null;", "").writeInto(dropins);
    new Plugin("org.isophase.method.hosvd2", "hosvd", "", "return null;", "").writeInto(dropins);
    Run run = run(dropins, "register fixed.nii moving.nii -o known --method known").succeeds();
    assertEquals(AffineTransform.translation(4, -3), Scans.transform(folder.resolve("known")));
    assertEquals(6, run.err().lines().count(), run.err());
    for (String line :
        List.of(
            "twin.jar.*duplicate",
            "cut.jar.*corrupt",
            "needy.jar.*absent.thing",
            "stillborn.jar.*no licence",
            "mute.jar.*Bad Id",
            "hosvd2.jar.*'hosvd'")) {
      assertTrue(Pattern.compile(line).matcher(run.err()).find(), line + " in " + run.err());
    }
    assertTrue(run(dropins, "methods").succeeds().out().contains("known: A <test>"));
    run(dropins, "register fixed.nii moving.nii -o with").succeeds();
    Run.of(folder, "register fixed.nii moving.nii -o without").succeeds();
    assertEquals(
        Scans.transform(folder.resolve("without")), Scans.transform(folder.resolve("with")));
  }

  @Test
  void methodThatThrowsOrReturnsNonsenseFailsItsOwnRun(@TempDir Path dropins) throws Exception {
    List<Plugin> plugins =
        List.of(
            Plugin.of("thrower", "throw new NoClassDefFoundError(\"x\");"),
            Plugin.of("nothing", "return null;"),
            Plugin.returning("flat", "AffineTransform.scaling(1, 0)"),
            Plugin.returning("solid", "AffineTransform.identity(3)"),
            Plugin.returning("far", "AffineTransform.translation(1e300, 0)"));
    for (Plugin plugin : plugins) {
      plugin.writeInto(dropins);
    }
    for (Plugin plugin : plugins) {
      Run run = run(dropins, "register fixed.nii moving.nii -o failed --method " + plugin.id());
      assertEquals(1, run.status());
      assertEquals(1, run.err().lines().count(), run.err());
      assertTrue(run.err().contains("the method '" + plugin.id() + "' failed"), run.err());
      assertFalse(Files.exists(folder.resolve("failed")));
    }
  }

  @Test
  void theFirstReleasesExampleWorksUnchanged(@TempDir Path dropins) throws Exception {
    Files.copy(
        Run.CHECKOUT.resolve("tests/fixtures/0.1.0/centroid.jar"), dropins.resolve("centroid.jar"));
    Run run =
        run(
                dropins,
                "register fixed.nii moving.nii -o old --method centroid --set"
                    + " centroid.threshold=0.2")
            .succeeds();
    assertEquals("", run.err());
    assertArrayEquals(new double[] {4, -3}, Scans.transform(folder.resolve("old")).offset(), 0.1);
    assertEquals("aligned", Scans.summary(folder.resolve("old")).get("verdict").getAsString());
  }
}
