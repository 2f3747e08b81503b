package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.Outlines;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

/** Jobs and their results in a real window: forms, series, mosaics, labels and reviews. */
class WorkbenchJobsTest extends SharedWindow {
  private static final Grid GRID = Grid.of(96, 96);
  private static final String EXAMPLE =
      "examples/difference/src/main/java/org/example/difference/DifferenceJob.java";
  private static final String SLIDER = "^Scale:.*The frame";
  private static final String JOB =
      """
      <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="difference">
        <implementation class="org.example.difference.DifferenceJob"/>
        <service><provide interface="org.isophase.results.job.Job"/></service>
      </scr:component>
      """;

  @Test
  void stabilizesPlaysAndFuses() throws Exception {
    Pairs.write(folder, 2);
    writeSeries(folder.resolve("cells.nii"));
    drop("^cells.nii - Isophase", "cells.nii");
    colourChannels();

    // The form offers the open series. A refusal leaves it as it was.
    screen.menu("j", "Stabilize");
    screen.window("Stabilize a series");
    screen.sees("^Text:.*/cells.nii ");
    screen.click("^Combo: \\{The methods");
    screen.sees("^Label:The methods");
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
    play();

    // A series that stays open when its partner comes shows the frame that the slider tells.
    drop("^cells.nii - Isophase", "cells.nii");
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
    screen.type(String.join("\t\t\t", paths("0.nii", "1.nii", "fused")) + "\n");
    screen.window("^fused - aligned");
    screen.sees("^Button:fused.nii.gz");
    close(false);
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
    drop("Register a cohort", "pairs.csv");
    screen.fill("^Text:.*/pairs-batch", folder.resolve("cohort").toString());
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
    screen.sees("Press A to keep this run");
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
    screen.keys("ctrl+w");
    screen.window(EMPTY);
    drop("^p[01] - aligned", "cohort/summary.csv");
    screen.sees("^Label:3 of 4 decided");
    screen.keys("k k");
    screen.window("^lost - ");
    screen.click("^Row:far");
    screen.window("^far - aligned");
    screen.sees("^Combo:intensity");
    screen.keys("j");
    screen.window("^lost - ");
    // The cohort's method does not stay for the next pair.
    drop("^fixed.nii - Isophase", "fixed.nii", "0.nii");
    screen.sees("^Combo:auto");
    close(false);
  }

  @Test
  void stitchesADroppedFolderAndOpensTheMosaic() throws Exception {
    Path tiles = Files.createDirectory(folder.resolve("tiles"));
    Phantom scene = Phantom.blobs(2, 400, 0, 160, 2, 1);
    for (int tile = 0; tile < 2; tile++) {
      Scans.write(
          tiles.resolve("r0-c" + tile + ".nii"),
          scene.moved(AffineTransform.translation(-60 * tile, 0)).on(GRID, 0.005, tile));
    }
    drop("Question", "tiles");
    screen.keys("alt+t");
    screen.window("Stitch");
    screen.sees("^Text:.*/tiles ");
    screen.keys("Return");
    screen.window("^tiles-stitch - aligned");
    screen.sees("^Label:Tiles: 2 of 2 aligned");
    screen.keys("ctrl+w");
    screen.window(EMPTY);

    drop("^tiles-stitch - aligned", "tiles-stitch");
    screen.sees("^Button:stitched.ome.zarr");
    screen.sees("^Label:15[67]×9[67]");
    screen.await("the mosaic", () -> screen.share(VIEW, rgb -> (rgb & 255) > 40) > 0.1);

    Rectangle usual = screen.bounds(VIEW);
    screen.keys("w");
    screen.await("the whole window", () -> screen.bounds(VIEW).width > usual.width + 200);
    assertEquals(List.of(), screen.all("^Tab:"));
    screen.keys("w");
    screen.await("the layout from before", () -> screen.bounds(VIEW).equals(usual));
    screen.sees("^Button:stitched.ome.zarr");
    close(false);
  }

  @Test
  void mergesTwoRoundsAndUnwarpsOpposedScans() throws Exception {
    Grid grid = Grid.of(32, 32, 16).moved(AffineTransform.scaling(3, 3, 3));
    Phantom head = Phantom.blobs(3, 400, 10, 85, 5, 1);
    Scans.write(
        folder.resolve("up.nii"),
        head.moved(AffineTransform.translation(0, 2, 0)).on(grid, 0.005, 1));
    Scans.write(
        folder.resolve("down.nii"),
        head.moved(AffineTransform.translation(0, -2, 0)).on(grid, 0.005, 2));
    drop("^up.nii - Isophase", "up.nii", "down.nii");
    screen.menu("j", "Unwarp");
    screen.window("Unwarp an");
    screen.pick("^Combo:.*direction of phase", 3);
    screen.fill("^Text:.*total readout time", "0.05\n");
    screen.window("^up-unwarp - aligned");
    screen.sees("^Button:unwarped.nii.gz");
    assertEquals(6, screen.all(VIEW).size(), "before beside after");
    Pairs.write(folder, 1);
    drop("^fixed.nii - Isophase", "fixed.nii", "0.nii");
    screen.menu("j", "Merge");
    screen.window("Merge");
    screen.click("^Button:Run");
    screen.window("^fixed-merge - aligned");
    screen.sees("^Combo:.*The colour of channel 1");
    close(false);
  }

  @Test
  void reviewsATemplate() throws Exception {
    Pairs.write(folder, 2);
    Run.of(folder, "template fixed.nii 0.nii 1.nii -o mean --model rigid").succeeds();
    drop(" - aligned", "mean");
    screen.sees("^Label:0 of 3 decided");
    assertEquals(3, screen.all("^Row:(fixed|0|1)[^|]*\\|aligned\\|\\|").size());
    screen.sees("^Row:not recorded\\|rigid\\|aligned\\|[\\d.]+\\|\\|");
    screen.sees("^Label:After registration: aligned");
    screen.await(
        "a member on the template", () -> screen.share(VIEW, rgb -> (rgb & 255) > 40) > 0.1);
    assertTrue(screen.discord() < 0.003);
    screen.click("^Button:Reject");
    screen.sees("^Label:1 of 3 decided");
    assertTrue(Files.readString(folder.resolve("mean/review.csv")).contains(",aligned,rejected,"));
    screen.window(" - aligned");
    screen.keys("z");
    screen.sees("^Label:The decision on .* is undone");
    screen.sees("^Label:0 of 3 decided");
    assertFalse(Files.readString(folder.resolve("mean/review.csv")).contains("rejected"));
    close(false);
  }

  @Test
  void drawsLabelsAndTheirConfidenceOnTheScanThatWasLabelled() throws Exception {
    Pairs.write(folder, 1);
    Scans.write(
        folder.resolve("parts.nii"),
        new Phantom(point -> Math.hypot(point[0] - 48, point[1] - 48) < 20 ? 7 : 0).on(GRID));
    Run.of(folder, "label fixed.nii --atlas 0.nii parts.nii -o found --model rigid").succeeds();
    drop("^found - aligned", "found");
    screen.sees("^Button:fixed.nii");
    screen.sees("fixed label 7 +confidence 1");
    screen.await("the outline", () -> screen.share(VIEW, rgb -> rgb == Outlines.colour(7)) > 0.001);
    screen.keys("u");
    screen.sees("The confidence runs from clear at 1 ");
    close(false);
  }

  @Test
  void aDropinsJobHasAFormAndItsResultOpens() throws Exception {
    Pairs.write(folder, 1);
    drop("^fixed.nii - Isophase", "fixed.nii", "0.nii");
    // Only bnd reads the annotation, so the installation lacks it.
    Path sources = Files.createDirectory(folder.resolve("sources"));
    Files.writeString(
        sources.resolve("DifferenceJob.java"),
        Files.readString(Run.CHECKOUT.resolve(EXAMPLE)).replaceAll("(?m)^.*[.@]Component;?$", ""));
    screen.install(
        Plugin.build(
            sources,
            """
            Bundle-SymbolicName: org.example.difference
            Service-Component: job.xml
            DynamicImport-Package: org.isophase.*
            """,
            Map.of("job.xml", JOB),
            folder.resolve("difference.jar")));
    screen.menu("j", "Subtract");
    screen.window("Subtract two scans");
    screen.keys("Return");
    screen.window("^fixed-difference - aligned");
    screen.sees("^Button:difference.nii.gz");
    close(false);
  }

  private List<String> paths(String... names) {
    return Stream.of(names).map(name -> folder.resolve(name).toString()).toList();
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

  private void colourChannels() throws Exception {
    IntPredicate reddish = rgb -> rgb >> 16 > 60;
    screen.sees("^Combo:Green \\{The colour of channel 0");
    screen.await("the second dye", () -> screen.share(VIEW, reddish) > 0.1);
    screen.click("^Combo:Magenta \\{The colour of channel 1");
    screen.keys("End", "Return");
    screen.await("the first dye alone", () -> screen.share(VIEW, reddish) < 0.01);
  }

  private void play() throws Exception {
    assertEquals(2, screen.all(VIEW).size(), "before beside after");
    screen.click("Click to go to a frame", 0.98, 0.5);
    screen.sees("^Label:Frame 4 ");
    List<Rectangle> views = screen.allBounds(VIEW);
    // A frame is painted a moment after its number shows, so this may take several turns.
    screen.await(
        "the drift to show before, and not after",
        () -> {
          BufferedImage last = screen.picture();
          screen.keys("bracketright");
          screen.sees("^Label:Frame 0 ");
          BufferedImage first = screen.picture();
          screen.keys("bracketleft");
          screen.sees("^Label:Frame 4 ");
          return change(first, last, views.get(0)) > 0.05
              && change(first, last, views.get(1)) < 0.02;
        });
    screen.keys("space");
    screen.sees("^Button:Pause");
    screen.sees("^Label:Frame [0-3] ");
    screen.keys("space");
    screen.sees("^Button:Play");
    screen.drag(SLIDER, 1, 0.9, 0.5, 0.7, 0.5, 0.56, 0.5);
    screen.sees("^Label:Frame 2 ");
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
