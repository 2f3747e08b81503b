package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs and their results in a real window: forms, series, and the review of a cohort. */
class WorkbenchJobsTest {
  private static final Grid GRID = Grid.of(96, 96);

  @TempDir Path folder;

  @Test
  void stabilizesPlaysAndFuses() throws Exception {
    Pairs.write(folder, 2);
    writeSeries(folder.resolve("cells.nii"));
    try (Screen screen = new Screen(folder)) {
      screen.start("cells.nii");
      screen.window("^cells.nii - Isophase");
      colourChannels(screen);

      // The form offers the open series. A refusal leaves it as it was.
      screen.menu("j", "Stabilize");
      screen.window("Stabilize a series");
      screen.sees("^Text:.*/cells.nii ");
      Path output = folder.resolve("cells-stabilize");
      Files.writeString(Files.createDirectory(output).resolve("result.json"), "{}");
      screen.keys("Return");
      screen.window("Question");
      screen.keys("Escape");
      screen.window("Stabilize a series");
      screen.sees("^Text:.*/cells-stabilize ");
      screen.keys("Return");
      screen.window("Question");
      screen.keys("Return");
      screen.window("^cells-stabilize - aligned");
      play(screen);

      // A series that stays open when its partner comes shows the frame that the slider tells.
      screen.keys("ctrl+o");
      screen.choose("Open files", folder.resolve("cells.nii"));
      screen.window("^cells.nii - Isophase");
      String first = screen.sees("^Label: \\(.* = ").replaceFirst(".* = ", "");
      screen.keys("bracketleft");
      screen.sees("^Label:Frame 4 ");
      screen.keys("ctrl+2");
      screen.choose("Open the moving image", folder.resolve("0.nii"));
      screen.sees("^Label: \\(.*fixed \\S+ \\S+ \\S+ = " + first + " .*moving");
      screen.sees("^Label:Frame 0 ");
      screen.window("^cells.nii - Isophase");
      screen.keys("ctrl+w");

      screen.menu("j", "Fuse");
      screen.window("Fuse scans");
      screen.type("0.nii\t\t\t1.nii\t\t\tfused\n");
      screen.window("^fused - aligned");
      screen.sees("^Button:fused.nii.gz");
      screen.keys("ctrl+q");
      screen.ends();
    }
  }

  @Test
  void reviewsACohortAndMendsItsBadPair() throws Exception {
    Pairs.write(folder, 2);
    // This method refines, but cannot search: the far pair fails until it has a better start.
    Scans.write(
        folder.resolve("far.nii"),
        Phantom.head(2, 96, 1)
            .on(GRID, 0.005, 7)
            .on(GRID.moved(AffineTransform.translation(60, 0))));
    Files.writeString(
        folder.resolve("pairs.csv"),
        "far,fixed.nii,far.nii\nlost,fixed.nii,lost.nii\n",
        StandardOpenOption.APPEND);
    try (Screen screen = new Screen(folder)) {
      screen.start("pairs.csv");
      screen.window("Register a cohort");
      screen.fill("^Text:.*/pairs-batch", "cohort");
      screen.fill("^Combo: \\{The methods", "intensity\n");
      screen.window("^far - doubtful");
      assertEquals(
          List.of("far|doubtful", "lost|error"),
          screen.all("^Row:\\w+\\|(doubtful|error|aligned)").stream()
              .limit(2)
              .map(row -> row.replaceFirst("Row:(\\w+\\|\\w+).*", "$1"))
              .toList());

      screen.keys("d", "shift+Left ".repeat(6).strip(), "ctrl+r");
      screen.window("^[*]far - aligned");
      screen.keys("a");
      screen.window("^lost - ");
      screen.sees("^Label:lost has no result.*lost.nii");
      screen.keys("r");
      screen.window("^p[01] - aligned");
      screen.keys("a");
      screen.sees("^Label:3 of 4 decided");
      screen.window("^p[01] - aligned");
      assertArrayEquals(
          new double[] {60, 0}, Scans.transform(folder.resolve("cohort/far/redone")).offset(), 0.2);
      String decisions = Files.readString(folder.resolve("cohort/review.csv"));
      assertTrue(
          decisions.matches(
              "(?s).*far,doubtful,redone,far/redone,.*lost,error,rejected,,.*p[01],aligned,accepted,p[01],.*"),
          decisions);

      // The decisions are there when the folder is opened again, and the mended pair stands in.
      screen.keys("ctrl+w", "ctrl+o");
      screen.choose("Open files", folder.resolve("cohort/summary.csv"));
      screen.window("^p[01] - aligned");
      screen.sees("^Label:3 of 4 decided");
      screen.keys("k k k");
      screen.window("^far - aligned");
      screen.keys("j");
      screen.window("^lost - ");
      screen.keys("ctrl+q");
      screen.ends();
    }
  }

  /** Two dyes that drift by three pixels a frame. */
  private static void writeSeries(Path file) throws IOException {
    List<Samples> planes = new ArrayList<>();
    for (int dye = 1; dye <= 2; dye++) {
      for (int frame = 0; frame < 5; frame++) {
        ScalarImage seen =
            Phantom.head(2, 96, dye)
                .moved(AffineTransform.translation(3 * frame, 0))
                .on(GRID, 0.005, frame);
        planes.add(Samples.of(PixelType.FLOAT32, seen.values(), Workers.SERIAL));
      }
    }
    Scans.write(file, Image.of(GRID.withDimension(3), Channels.MULTIPLE, 5, planes));
  }

  private static void colourChannels(Screen screen) throws Exception {
    IntPredicate reddish = rgb -> rgb >> 16 > 60;
    screen.sees("^Combo:Green \\{The colour of channel 0");
    screen.await("the second dye", () -> screen.share("^Canvas:", reddish) > 0.1);
    screen.click("^Combo:Magenta \\{The colour of channel 1");
    screen.keys("End", "Return");
    screen.await("the first dye alone", () -> screen.share("^Canvas:", reddish) < 0.01);
  }

  private static void play(Screen screen) throws Exception {
    assertEquals(2, screen.all("^Canvas:$").size(), "before beside after");
    screen.click("Click to go to a frame", 0.98, 0.5);
    screen.sees("^Label:Frame 4 ");
    BufferedImage last = screen.picture();
    screen.keys("bracketright");
    screen.sees("^Label:Frame 0 ");
    List<Rectangle> views = screen.allBounds("^Canvas:$");
    screen.await(
        "the drift to show before, and not after",
        () -> {
          BufferedImage first = screen.picture();
          return change(first, last, views.get(0)) > 0.05
              && change(first, last, views.get(1)) < 0.02;
        });
    screen.keys("space");
    screen.sees("^Button:Pause");
    screen.sees("^Label:Frame [1-4] ");
    screen.keys("space");
    screen.sees("^Button:Play");
  }

  /** The share of a view's pixels whose green differs clearly between two pictures. */
  private static double change(BufferedImage one, BufferedImage other, Rectangle view) {
    int[] a = one.getRGB(view.x, view.y, view.width, view.height, null, 0, view.width);
    int[] b = other.getRGB(view.x, view.y, view.width, view.height, null, 0, view.width);
    return IntStream.range(0, a.length)
            .filter(i -> Math.abs((a[i] >> 8 & 255) - (b[i] >> 8 & 255)) > 60)
            .count()
        / (double) a.length;
  }
}
