package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Mask;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.Outlines;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored result in a real window, with masks, labels, uncertainty and doubts over it. */
class WorkbenchLayersTest {
  private static final Grid GRID = Grid.of(96, 96);
  private static final String VIEW = "^Canvas:$";
  private static final int MASK_RIM = 0x30d0ff;

  @TempDir Path folder;

  @Test
  void opensAResultWhoseInputsMoveAndMasksIt() throws Exception {
    Path scans = Files.createDirectories(folder.resolve("far/a/b/scans"));
    Scans.writePair(scans, Phantom.head(2, 96, 1), GRID, AffineTransform.translation(4, -3));
    Run.of(
            folder,
            "register far/a/b/scans/fixed.nii far/a/b/scans/moving.nii -o out --model deformable")
        .succeeds();
    doubtAt(folder.resolve("out/result.json"), 20, 70);
    Scans.write(
        folder.resolve("labels.nii"),
        new Phantom(point -> point[0] > 30 && point[1] > 30 ? 7 : 0).on(GRID));
    float[] wide = new float[GRID.shape().size()];
    Arrays.fill(wide, 0, wide.length / 2, 5);
    Scans.write(folder.resolve("out/uncertainty.nii.gz"), new ScalarImage(GRID, wide));
    try (Screen screen = new Screen(folder)) {
      screen.start("out");
      screen.window("^out - doubtful");
      screen.sees("^Row:auto\\|deformable\\|doubtful");
      screen.click("^Label:It is torn here");
      screen.sees("^Label: \\(20.0, 70.0\\) mm.*uncertainty 0 mm");

      IntPredicate red = rgb -> (rgb >> 16) > (rgb & 255) + 100;
      assertEquals(0, screen.share(VIEW, red), 0.01);
      screen.keys("u");
      screen.await("the uncertainty", () -> screen.share(VIEW, red) > 0.1);
      screen.keys("u");

      screen.menu("m", "Open the Fixed Labels");
      screen.choose("Open the fixed labels", folder.resolve("labels.nii"));
      screen.window("^out - ");
      screen.sees("fixed label 0");
      screen.await(
          "a thin outline",
          () -> {
            double share = screen.share(VIEW, rgb -> rgb == Outlines.colour(7));
            return share > 0.001 && share < 0.01;
          });

      Files.move(scans, folder.resolve("far/a/b/moved"));
      screen.keys("ctrl+o");
      screen.choose("Open files", folder.resolve("out/result.json"));
      screen.sees("^Button:registered.nii.gz");
      screen.window("^out - doubtful");
      screen.click("^Button:Locate fixed.nii");
      screen.choose("Locate fixed.nii", folder.resolve("far/a/b/moved/fixed.nii"));
      screen.sees("^Button:moving.nii");
      screen.window("^out - doubtful");

      maskAndChain(screen);

      // The first release's project opens whole.
      screen.keys("ctrl+p");
      screen.choose(
          "Open a project", Run.CHECKOUT.resolve("tests/fixtures/0.1.0/project.isophase"));
      screen.window("Unsaved work");
      screen.keys("alt+d");
      screen.window("^project.isophase - aligned");
      assertEquals(2, screen.all("^Row:.*\\|aligned").size());
      screen.sees("Landmark pairs: 1");
      screen.sees("^PlotArea:");
      screen.keys("ctrl+q");
      screen.ends();
    }
  }

  @Test
  void scrollsAStoreBeyondMemoryFromItsLevels() throws Exception {
    // Stripes one pixel wide are grey at every level but the finest.
    Grid large = Grid.of(3000, 3000);
    Samples stripes = Samples.zeros(PixelType.UINT8, large.shape().size());
    for (int i = 0; i < stripes.count(); i++) {
      stripes.set(i, i % 3000 < 300 ? 0 : i % 3000 > 2700 ? 255 : i % 2 * 255);
    }
    Scans.write(folder.resolve("stripes.nii"), Image.of(large, Channels.GREY, 1, List.of(stripes)));
    Run.of(folder, "convert stripes.nii stripes.ome.zarr").succeeds();
    try (Screen screen = new Screen(folder)) {
      screen.start(
          Map.of("ISOPHASE_JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1"), "stripes.ome.zarr");
      screen.window("^stripes.ome.zarr - Isophase");
      screen.sees("^Label:3000×3000.* read as needed");
      IntPredicate grey = rgb -> Math.abs((rgb & 255) - 128) < 20;
      screen.await("the overview", () -> screen.share(VIEW, grey) > 0.2);
      screen.click(VIEW);
      screen.keys("equal ".repeat(18).strip());
      screen.await(
          "the stripes",
          () ->
              screen.share(VIEW, rgb -> (rgb & 255) > 200) > 0.15
                  && screen.share(VIEW, grey) < 0.3);
      screen.sees("voxel \\(1\\d{3}, 1\\d{3}\\) = (0|255)$");
      screen.keys("ctrl+q");
      screen.ends();
    }
  }

  private void maskAndChain(Screen screen) throws Exception {
    screen.keys("x");
    Rectangle view = screen.bounds(VIEW);
    // The square image fills the view's height.
    double quarter = view.height / 4.0 / view.width;
    screen.drag(VIEW, 1, 0.5 - quarter, 0.25, 0.5, 0.5, 0.5 + quarter, 0.75);
    screen.await("the box", () -> screen.share(VIEW, rgb -> rgb == MASK_RIM) > 0.001);
    screen.keys("p");
    screen.drag(VIEW, 3, 0.5, 0.5, 0.51, 0.5);
    screen.menu("m", "Open the Moving Mask");
    screen.choose("Open the moving mask", folder.resolve("labels.nii"));
    screen.window("^[*]out - ");
    screen.pick(
        "^Combo:nothing more",
        1 + Engine.load().methods().stream().map(MethodDescription::id).toList().indexOf("auto"));
    screen.pick("^Combo:deformable", 0);
    screen.keys("ctrl+r");
    screen.sees("^Row:auto,auto\\|rigid\\|.*masked");
    screen.window("^[*]out - ");
    screen.keys("ctrl+e");
    screen.choose("Export the result", folder.resolve("masked"));
    screen.sees("Exported to");
    screen.window("^[*]out - ");

    assertEquals(2, Scans.summary(folder.resolve("masked")).getAsJsonArray("stages").size());
    assertTrue(
        Scans.summary(folder.resolve("masked"))
            .getAsJsonObject("inputs")
            .keySet()
            .containsAll(List.of("fixedMask", "movingMask")));
    float[] drawn = Scans.values(folder.resolve("masked/fixed-mask.nii.gz")).values();
    assertEquals(
        List.of(0f, 1f, 0f, 1f, 0f),
        Stream.of(15, 30, 48, 66, 81).map(x -> drawn[48 * 96 + x]).toList());
    assertEquals(
        65 * 65, Mask.nonZero(Scans.values(folder.resolve("masked/moving-mask.nii.gz"))).count());
  }

  /** Gives a summary a doubt with a place, as the engine writes one. */
  private static void doubtAt(Path file, double... place) throws IOException {
    JsonObject summary = Scans.summary(file.getParent());
    Verdict torn = Verdict.of(List.of(Doubt.of("It is torn here.").at(place)), Evidence.NONE);
    JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
    JsonParser.parseString(Summary.of("register", torn, context).toString())
        .getAsJsonObject()
        .asMap()
        .forEach(summary::add);
    Files.writeString(file, summary.toString());
  }
}
