package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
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
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one real window leaves to the next: a project, a drop-in, the theme and the layout. */
class WorkbenchTest {
  private static final String VIEW = "^Canvas:$";
  private static final Grid GRID = Grid.of(48, 48, 48);
  private static final AffineTransform TRUTH = Trials.motion(GRID, 40, 5, 1);
  private static final IntPredicate DARK = rgb -> (rgb & 255) < 90;

  @TempDir Path folder;

  @Test
  void withoutADisplayOneLineSaysSo() throws Exception {
    ProcessBuilder command = Run.command(folder, List.of("workbench"));
    command.environment().keySet().removeAll(List.of("DISPLAY", "WAYLAND_DISPLAY"));
    Run.of(command).isRefused("workbench: ");
  }

  @Test
  void savesAndReopensAndRemembers() throws Exception {
    Path work = Files.createDirectory(folder.resolve("work"));
    Scans.writePair(work, Phantom.head(3, 48, 1), GRID, TRUTH);
    writeNoise(folder.resolve("noise.nii"));
    Path example = buildExample(folder.resolve("histogram.jar"));
    try (Screen screen = new Screen(folder)) {
      screen.start("work/fixed.nii", "work/moving.nii");
      screen.window("^fixed.nii - Isophase");
      screen.install(example);
      register(screen);
      useExample(screen);
      double share = darkenAndArrange(screen);
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("Escape");
      screen.window("aligned");
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("alt+s");
      screen.choose("Save the project", work.resolve("head"));
      screen.ends();

      reopen(screen, work);
      assertEquals(share, leftOfSlices(screen), 0.01);
      screen.await("the dark theme", () -> screen.share("^Button:Register", DARK) > 0.7);
      assertEquals(1, screen.all("^Tab:Joint histogram").size());
      screen.menu("w", "Forget the Layout");
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("alt+d");
      screen.ends();

      drawsSharplyOnADenseScreen(screen);
      assertEquals(0.25, leftOfSlices(screen), 0.03);
      screen.menu("w", "Show View", "Joint histogram");
      screen.sees("^Tab:Joint histogram");
      screen.menu("p", "Remove", "org.example.histogram");
      screen.await("the view to go", () -> screen.all("^Tab:Joint histogram").isEmpty());
    }

    // Without a window the drop-in has nothing to do, and is no cause for a warning.
    ProcessBuilder command = Run.command(folder, List.of("methods"));
    command.environment().put("ISOPHASE_DROPINS", example.getParent().toString());
    assertEquals("", Run.of(command).succeeds().err());
  }

  private void register(Screen screen) throws Exception {
    screen.click("^Tab:Joint histogram");
    screen.sees("^Label:Correlation: [1-8]\\d %");
    screen.await("the misfit to show", () -> screen.discord() > 0.03);
    screen.click("^Tool:Register");
    screen.window("^[*]fixed.nii - aligned");
    screen.await("the result to show", () -> screen.discord() < 0.003);
    screen.sees("^Label:Correlation: (99|100) %");
    screen.keys("b");
    screen.await("the flip", () -> screen.discord() > 0.03);
    screen.keys("b");
    screen.export(folder.resolve("first"));
    assertEquals(0, Trials.error(TRUTH, Scans.transform(folder.resolve("first")), GRID), 0.1);
  }

  private static void useExample(Screen screen) throws Exception {
    IntPredicate hatched = rgb -> rgb == 0xff2020;
    assertEquals(0, screen.share(VIEW, hatched));
    screen.menu("v", "Mark the Uncovered");
    screen.await("the overlay", () -> screen.share(VIEW, hatched) > 0.005);
    screen.menu("v", "Ruler");
    screen.sees("Drag to measure a distance");
    // The cube of 48 voxels fills the view's width or its height.
    Rectangle view = screen.bounds(VIEW);
    screen.drag(VIEW, 1, 0.25, 0.5, 0.5, 0.5, 0.75, 0.5);
    assertEquals(
        24.0 * view.width / Math.min(view.width, view.height),
        Double.parseDouble(screen.sees("^Label:Distance: ").split(" ")[1]),
        0.5);
    screen.keys("n");
    screen.menu("s", "Match the Centroids");
    screen.sees("^Label:Starts from a shift .*[1-9]");
    screen.click("^Button:Mask the darker half");
    screen.click("^Button:Clear the mask");
    screen.await("the mask to go", () -> screen.all("^Button:Clear the mask").isEmpty());
  }

  private static double darkenAndArrange(Screen screen) throws Exception {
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
    return leftOfSlices(screen);
  }

  /** The share of the window's width that lies to the left of the slices. */
  private static double leftOfSlices(Screen screen) throws Exception {
    return screen.bounds(VIEW).getX() / screen.bounds("^Shell:").width;
  }

  /** The project travels with its fixed image, and the moving one goes astray. */
  private void reopen(Screen screen, Path work) throws Exception {
    Path lost = Files.move(work.resolve("moving.nii"), folder.resolve("lost.nii"));
    Files.move(work, folder.resolve("moved"));
    screen.start("moved/head.isophase");
    screen.window("Question");
    screen.keys("Return");
    screen.choose("Locate moving.nii", lost);
    screen.window("^[*]head.isophase - aligned");
    screen.export(folder.resolve("second"));
    for (String name : List.of("transform.tfm", "registered.nii.gz", "report.html")) {
      assertEquals(
          -1,
          Files.mismatch(folder.resolve("first/" + name), folder.resolve("second/" + name)),
          name);
    }
    JsonObject first = Scans.summary(folder.resolve("first"));
    JsonObject second = Scans.summary(folder.resolve("second"));
    assertEquals("[]", first.remove("inputFolders").toString());
    assertEquals("[]", second.remove("inputFolders").toString());
    assertEquals(first, second);
  }

  private static void drawsSharplyOnADenseScreen(Screen screen) throws Exception {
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

  private static void writeNoise(Path file) throws IOException {
    float[] noise = new float[600 * 600];
    var random = new SplittableRandom(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextFloat());
    Scans.write(file, new ScalarImage(Grid.of(600, 600), noise));
  }

  private static Path buildExample(Path jar) throws IOException {
    Path example = Run.CHECKOUT.resolve("examples/histogram");
    return Plugin.build(
        example.resolve("src/main/java"),
        Files.readString(example.resolve("bnd.bnd"))
            + "Bundle-SymbolicName: org.example.histogram\n"
            + "Import-Package: jakarta.inject,org.eclipse.swt.layout,\n"
            + " org.eclipse.e4.core.di.annotations,org.eclipse.swt.graphics,org.eclipse.swt.widgets,\n"
            + " org.isophase.image,org.isophase.tensor,org.isophase.workbench\n",
        Map.of(
            "fragment.e4xmi",
            Files.readString(example.resolve("src/main/resources/fragment.e4xmi"))),
        jar);
  }
}
