package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The workbench in a real window, worked by keys and clicks. */
class WorkbenchTest {
  private static final String MAIN = "Isophase $";

  @TempDir Path folder;

  @Test
  void withoutADisplayOneLineSaysSo() throws Exception {
    ProcessBuilder command = Run.command(folder, List.of("workbench"));
    command.environment().keySet().removeAll(List.of("DISPLAY", "WAYLAND_DISPLAY"));
    Run.of(command).isRefused("workbench: ");
  }

  @Test
  void opensRegistersExportsSavesAndReopens() throws Exception {
    Grid grid = Grid.of(48, 48, 48);
    AffineTransform truth = Trials.motion(grid, 40, 5, 1);
    Path work = Files.createDirectory(folder.resolve("work"));
    Scans.writePair(work, Phantom.head(3, 48, 1), grid, truth);
    try (Screen screen = new Screen(folder)) {
      screen.start("work/fixed.nii", "work/moving.nii");
      screen.window("^fixed.nii - " + MAIN);
      screen.await("the misfit to show", () -> screen.discord() > 0.03);
      screen.keys("ctrl+r");
      screen.window("^[*]fixed.nii - aligned");
      screen.await("the result to show", () -> screen.discord() < 0.003);
      screen.keys("b");
      screen.await("the flip", () -> screen.discord() > 0.03);
      export(screen, "first");
      assertEquals(0, Trials.error(truth, Scans.transform(folder.resolve("first")), grid), 0.1);

      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("Escape");
      screen.window(MAIN);
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("alt+s");
      screen.choose("Save the project", work.resolve("head"));
      screen.ends();

      // The project travels with its fixed image, and the moving one goes astray.
      Path lost = Files.move(work.resolve("moving.nii"), folder.resolve("lost.nii"));
      Files.move(work, folder.resolve("moved"));
      screen.start("moved/head.isophase");
      screen.window("Question");
      screen.keys("Return");
      screen.choose("Locate moving.nii", lost);
      screen.window("^[*]head.isophase - aligned");
      export(screen, "second");
      for (String name : List.of("transform.tfm", "registered.nii.gz", "report.html")) {
        assertEquals(
            -1,
            Files.mismatch(folder.resolve("first/" + name), folder.resolve("second/" + name)),
            name);
      }
      JsonObject first = Scans.summary(folder.resolve("first"));
      JsonObject second = Scans.summary(folder.resolve("second"));
      assertEquals("[\"../work\"]", first.remove("inputFolders").toString());
      assertEquals("[\"../moved\",\"..\"]", second.remove("inputFolders").toString());
      assertEquals(first, second);
    }
  }

  @Test
  void startsByHandAndInstallsCancelsAndRemovesAMethod() throws Exception {
    Scans.writePair(
        folder, Phantom.head(2, 96, 1), Grid.of(96, 96), AffineTransform.translation(4, -3));
    // It returns its start; from the headers it hangs, and never looks whether it should stop.
    Path jar =
        Plugin.of(
                "aaa",
                "while (!request.hasInitial()) { java.util.concurrent.locks.LockSupport.park(); }"
                    + " return RegistrationResult.of(request.initial(), Evidence.NONE);")
            .writeInto(folder.resolve("download"));
    try (Screen screen = new Screen(folder)) {
      screen.start();
      screen.window("^" + MAIN);
      Files.writeString(folder.resolve("bad.nii"), "no image");
      for (String name : List.of("bad.nii", "fixed.nii", "moving.nii")) {
        screen.window(MAIN);
        screen.keys("ctrl+o");
        screen.choose("Open files", folder.resolve(name));
        if (name.equals("bad.nii")) {
          screen.window("Problem");
          screen.keys("Escape");
        }
      }
      screen.window("^fixed.nii - " + MAIN);
      screen.keys("ctrl+i");
      screen.choose("Install a plug-in", jar);
      screen.await("the copy", () -> Files.exists(folder.resolve("dropins/test.aaa.jar")));
      screen.window("^fixed.nii - " + MAIN);
      screen.pick("^Combo:auto", 0);
      screen.keys("ctrl+r");
      screen.busyWindow("Registering");
      screen.keys("ctrl+period");
      screen.window("^fixed.nii - " + MAIN);

      // A pair of landmarks on one spot changes nothing; then one nudge too many is undone.
      screen.keys("l");
      screen.click("^Canvas:");
      screen.click("^Canvas:");
      screen.keys("m", "Left Left Left Left", "Down Down Down Down");
      // A shortcut works at once when its command has become possible, as redoing does here.
      screen.keys("ctrl+z ctrl+z ctrl+y", "ctrl+r");
      screen.window("aligned");
      export(screen, "out");
      assertArrayEquals(
          new double[] {4, -3}, Scans.transform(folder.resolve("out")).offset(), 1e-9);
      assertTrue(Files.exists(folder.resolve("out/initial.tfm")));

      screen.menu("p", "Remove", "test.aaa");
      screen.await(
          "the removal", () -> Files.exists(folder.resolve("dropins/test.aaa.jar.removed")));
      screen.window("aligned");
      screen.keys("ctrl+q");
      screen.window("Unsaved work");
      screen.keys("alt+d");
      screen.ends();
    }
  }

  private void export(Screen screen, String name) throws Exception {
    screen.keys("ctrl+e");
    screen.choose("Export the result", folder.resolve(name));
    screen.await("the export", () -> Files.exists(folder.resolve(name).resolve("result.json")));
    screen.window("aligned");
  }
}
