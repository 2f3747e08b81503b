package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example drop-in in a real window, and what one window leaves to the next. */
class WorkbenchPlatformTest {
  private static final String VIEW = "^Canvas:$";
  private static final IntPredicate DARK = rgb -> (rgb & 255) < 90;

  @TempDir Path folder;

  @Test
  void aDropinAddsAViewAnEntryAndAnOverlayAndTheWindowRemembers() throws Exception {
    Scans.writePair(
        folder, Phantom.head(2, 96, 1), Grid.of(96, 96), AffineTransform.translation(12, -9));
    writeNoise(folder.resolve("noise.nii"));
    try (Screen screen = new Screen(folder)) {
      installExample(folder.resolve("dropins/histogram.jar"));
      screen.start("fixed.nii", "moving.nii");
      screen.window("^fixed.nii - Isophase");
      screen.click("^Tab:Joint histogram");
      screen.sees("^Label:Correlation: [1-8]\\d %");
      screen.click("^Tool:Register");
      screen.window("aligned");
      screen.sees("^Label:Correlation: (99|100) %");

      IntPredicate hatched = rgb -> rgb == 0xff2020;
      assertEquals(0, screen.share(VIEW, hatched));
      screen.menu("v", "Mark the Uncovered");
      screen.await("the overlay", () -> screen.share(VIEW, hatched) > 0.005);

      // A digit that is typed into a field is no shortcut.
      screen.fill("^Text:.*The window", "3\n");
      screen.sees("^Text:3 \\{The window");
      screen.sees("^Combo:Magenta and green");

      assertTrue(screen.share("^ToolBar:", DARK) < 0.2, "light");
      screen.keys("ctrl+comma");
      screen.window("Preferences");
      screen.pick("^Combo:Light", 1);
      screen.keys("Escape");
      screen.window("aligned");
      screen.await("the dark theme", () -> screen.share("^Button:Register", DARK) > 0.7);

      Rectangle before = screen.bounds(VIEW);
      Rectangle window = screen.bounds("^Shell:");
      double sash = (before.x - 5.0 - window.x) / window.width;
      screen.drag("^Shell:", 1, sash, 0.3, sash + 0.05, 0.3, sash + 0.1, 0.3);
      screen.await("the sash to move", () -> screen.bounds(VIEW).x > before.x + 100);
      double share = screen.bounds(VIEW).getX() / window.width;
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("alt+d");
      screen.ends();

      screen.start("fixed.nii");
      screen.window("^fixed.nii - Isophase");
      assertEquals(share, screen.bounds(VIEW).getX() / screen.bounds("^Shell:").width, 0.01);
      screen.await("the dark theme", () -> screen.share("^Button:Register", DARK) > 0.7);
      assertEquals(1, screen.all("^Tab:Joint histogram").size());
      screen.menu("w", "Forget the Layout");
      screen.keys("ctrl+q");
      screen.ends();

      // On a dense screen, a pixel that had been doubled would equal its neighbour.
      screen.start(Map.of("GDK_SCALE", "2"), "noise.nii");
      screen.window("^noise.nii - Isophase");
      Rectangle view = screen.bounds(VIEW);
      screen.await(
          "sharp pixels",
          () -> {
            int[] row =
                screen
                    .picture()
                    .getRGB(
                        2 * (int) view.getCenterX() + 24,
                        2 * (int) view.getCenterY() + 10,
                        20,
                        1,
                        null,
                        0,
                        20);
            return IntStream.range(1, row.length).filter(i -> row[i] != row[i - 1]).count() > 15;
          });
    }
    // Without a window the drop-in has nothing to do, and is no cause for a warning.
    Files.delete(folder.resolve("dropins/probe.jar"));
    ProcessBuilder command = Run.command(folder, List.of("methods"));
    command.environment().put("ISOPHASE_DROPINS", folder.resolve("dropins").toString());
    assertEquals("", Run.of(command).succeeds().err());
  }

  private static void writeNoise(Path file) throws IOException {
    float[] noise = new float[600 * 600];
    var random = new SplittableRandom(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextFloat());
    Scans.write(file, new ScalarImage(Grid.of(600, 600), noise));
  }

  private static void installExample(Path jar) throws IOException {
    Path example = Run.CHECKOUT.resolve("examples/histogram");
    Plugin.build(
        example.resolve("src/main/java"),
        Files.readString(example.resolve("bnd.bnd"))
            + "Bundle-SymbolicName: org.example.histogram\n"
            + "Import-Package: jakarta.inject,\n"
            + " org.eclipse.e4.core.di.annotations,org.eclipse.swt.graphics,org.eclipse.swt.widgets,\n"
            + " org.isophase.image,org.isophase.tensor,org.isophase.workbench\n",
        Map.of(
            "fragment.e4xmi",
            Files.readString(example.resolve("src/main/resources/fragment.e4xmi"))),
        jar);
  }
}
