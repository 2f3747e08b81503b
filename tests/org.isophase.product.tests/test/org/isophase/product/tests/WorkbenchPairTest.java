package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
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

/** One pair in a real window: starts, masks, what lies over the slices, and projects. */
class WorkbenchPairTest extends SharedWindow {
  private static final Path RELEASE = Run.CHECKOUT.resolve("tests/fixtures/0.1.0");
  private static final Grid GRID = Grid.of(96, 96);
  private static final int MASK_RIM = 0x30d0ff;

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
    Files.writeString(folder.resolve("bad.nii"), "no image");
    drop("Problem", "bad.nii");
    screen.keys("Escape");
    screen.window(EMPTY);
    screen.keys("ctrl+o");
    screen.choose("Open files", folder.resolve("fixed.nii"));
    screen.window("^fixed.nii - Isophase");
    screen.drop(folder.resolve("moving.nii"));
    screen.sees("^Button:moving.nii");
    screen.window("^fixed.nii - Isophase");
    screen.install(jar);
    assertTrue(Files.exists(home.resolve("dropins/test.aaa.jar")));

    // A job shows its progress, and can be cancelled as a run can.
    screen.menu("j", "Register two");
    screen.window("Register two files");
    screen.fill("^Combo: \\{The methods", "aaa\n");
    screen.sees("^ProgressBar:");
    screen.click("^Link:.*Cancel");
    screen.window("^fixed.nii - Isophase");
    screen.sees("^Label:Cancelled");
    assertFalse(Files.exists(folder.resolve("fixed-register")));
    screen.pick("^Combo:auto", 0);
    screen.keys("ctrl+r");
    screen.busyWindow("Registering");
    screen.keys("ctrl+period");
    screen.window("^fixed.nii - Isophase");

    // A pair of landmarks on one spot changes nothing; then one nudge too many is undone.
    screen.keys("l");
    markTheMiddles(0);
    screen.keys("m", "Left Left Left Left", "Down Down Down Down");
    // A shortcut works at once when its command has become possible, as redoing does here.
    screen.keys("ctrl+z ctrl+z ctrl+y", "ctrl+r");
    screen.window("aligned");
    screen.export(folder.resolve("out"));
    assertArrayEquals(new double[] {4, -3}, Scans.transform(folder.resolve("out")).offset(), 1e-9);
    assertTrue(Files.exists(folder.resolve("out/initial.tfm")));

    screen.menu("p", "Remove", "test.aaa");
    screen.await("the removal", () -> Files.exists(home.resolve("dropins/test.aaa.jar.removed")));
    close(true);
  }

  @Test
  void opensAResultWhoseInputsMoveAndMasksIt() throws Exception {
    Path scans = Files.createDirectories(folder.resolve("far/a/b/scans"));
    // With another test's head, the workbench could find the same bytes in that test's folder.
    Scans.writePair(scans, Phantom.head(2, 96, 23), GRID, AffineTransform.translation(4, -3));
    ProcessBuilder register =
        Run.command(
            folder,
            List.of(
                "register far/a/b/scans/fixed.nii far/a/b/scans/moving.nii -o out --model deformable"
                    .split(" ")));
    // The result names no folder, so only the same user's window finds these inputs.
    register.environment().put("XDG_STATE_HOME", home.resolve("state").toString());
    Run.of(register).succeeds();
    doubtAt(folder.resolve("out/result.json"), 20, 70);
    Scans.write(
        folder.resolve("labels.nii"),
        new Phantom(point -> point[0] > 30 && point[1] > 30 ? 7 : 0).on(GRID));
    float[] wide = new float[GRID.shape().size()];
    Arrays.fill(wide, 0, wide.length / 2, 5);
    Scans.write(folder.resolve("out/uncertainty.nii.gz"), new ScalarImage(GRID, wide));
    drop("^out - doubtful", "out");
    screen.sees("^Row:auto\\|deformable\\|doubtful");
    screen.click("^Label:It is torn here; try Model affine");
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
    screen.drop(folder.resolve("out/result.json"));
    screen.sees("^Button:registered.nii.gz");
    screen.window("^out - doubtful");
    screen.click("^Button:Locate fixed.nii");
    screen.choose("Locate fixed.nii", folder.resolve("far/a/b/moved/fixed.nii"));
    screen.sees("^Button:moving.nii");
    screen.window("^out - doubtful");

    maskAndChain();

    close(true);
  }

  @Test
  void theFirstReleasesProjectOpensWholeAndTakesAShortcutAtOnce() throws Exception {
    screen.keys("ctrl+p");
    screen.choose("Open a project", RELEASE.resolve("project.isophase"));
    screen.busyWindow("^project.isophase - aligned");
    screen.export(folder.resolve("out"));
    assertTrue(Files.exists(folder.resolve("out/displacement.nii.gz")));
    assertEquals(2, screen.all("^Row:.*\\|aligned").size());
    screen.sees("Landmark pairs: 1");
    screen.sees("^PlotArea:");
    screen.click("^Row:\\w+\\|rigid");
    screen.sees("^Row:\\w+\\|rigid.*\\[x]");
    screen.click("^Button:Use as start");
    screen.sees("^Label:Before: your starting pose");
    close(true);
  }

  @Test
  void warningsAndANewStartOutlastTheOpening() throws Exception {
    for (String name : List.of("project.isophase", "moving.nii.gz")) {
      Files.copy(RELEASE.resolve(name), folder.resolve(name));
    }
    writeWithTwoGeometries(folder.resolve("fixed.nii.gz"));
    Path frames = Files.createDirectory(folder.resolve("frames"));
    for (String name : List.of("1.nii.gz", "2.nii.gz")) {
      Files.copy(RELEASE.resolve("moving.nii.gz"), frames.resolve(name));
    }
    drop("^project.isophase - aligned", "project.isophase");
    // The moving image is read after the fixed one, by a task of its own.
    screen.sees("^Label:Warning: .*fixed.nii.gz");

    screen.keys("ctrl+d m Left");
    screen.window("Unsaved work");
    screen.keys("Escape");
    screen.window("^[*]project.isophase");
    screen.keys("ctrl+z");

    screen.menu("f", "Open a Folder");
    screen.choose("Open a folder", frames);
    screen.window("Question");

    screen.keys("alt+f");
    screen.sees("^Label:Frame 0 \\(0 to 1");
    close(false);
  }

  @Test
  void scrollsMasksRegistersAndExportsImagesBeyondMemory() throws Exception {
    writeStripedStore("fixed", 0);
    writeStripedStore("moving", 24);
    drop("^fixed.ome.zarr - Isophase", "fixed.ome.zarr");
    screen.sees("^Label:2700×2700.* read as needed");
    IntPredicate grey = rgb -> Math.abs((rgb & 255) - 128) < 40;
    screen.await("the overview", () -> screen.share(VIEW, grey) > 0.05);
    screen.click(VIEW);
    screen.keys("equal ".repeat(17).strip());
    screen.await(
        "the stripes",
        () ->
            screen.share(VIEW, rgb -> (rgb & 255) > 200) > 0.15 && screen.share(VIEW, grey) < 0.5);
    screen.sees("voxel \\(1\\d{3}, 1\\d{3}\\) = (0|255)$");

    screen.drop(folder.resolve("moving.ome.zarr"));
    screen.sees("^Button:moving.ome.zarr");
    screen.window("^fixed.ome.zarr - Isophase");
    screen.keys("m", "shift+Left shift+Left", "x");
    screen.sees("its mask is as coarse as its overview");
    screen.drag(VIEW, 1, 0.35, 0.1, 0.5, 0.5, 0.65, 0.9);
    screen.await("the box", () -> screen.share(VIEW, rgb -> rgb == MASK_RIM) > 0.001);
    screen.pick("^Combo:rigid", 0);
    screen.keys("ctrl+r");
    screen.sees("^Row:auto\\|\\w+\\|aligned.*own start masked");
    Path out = folder.resolve("out");
    screen.export(out);
    assertArrayEquals(new double[] {24, 0}, Scans.transform(out).apply(0, 0), 0.2);
    assertTrue(Files.isDirectory(out.resolve("registered.ome.zarr")));
    assertTrue(Files.exists(out.resolve("fixed-mask.nii.gz")));
    close(true);
  }

  @Test
  void aDropinsViewWorksTheWindowAndItsFaultsStayItsOwn() throws Exception {
    Pairs.write(folder, 1);
    drop("^fixed.nii - Isophase", "fixed.nii");
    screen.install(
        Plugin.build(
            Run.CHECKOUT.resolve("tests/probe/faulty"),
            """
            Bundle-SymbolicName: faulty
            Model-Fragment: fragment.e4xmi
            Import-Package: jakarta.inject,org.eclipse.swt.widgets,org.isophase.engine,
             org.isophase.image,org.isophase.workbench
            """,
            Map.of(
                "fragment.e4xmi",
                Files.readString(Run.CHECKOUT.resolve("tests/probe/faulty.e4xmi"))),
            folder.resolve("faulty.jar")));
    screen.click("^Tab:Faulty");
    screen.click("^Button:Watch");
    screen.sees("^Label:A view has failed.*on purpose");
    screen.click("^Button:Overlay");
    screen.sees("^Label:An overlay has failed.*on purpose");
    screen.click("^Button:Tool");
    screen.click(VIEW);
    screen.sees("^Label:A tool has failed.*on purpose");
    screen.click("^Button:Partner");
    screen.sees("^Label: \\(48.0, 48.0\\) mm.*moving");
    screen.click("^Button:Corner");
    screen.sees("^Label: \\(10.0, 20.0\\) mm");
    screen.await("the slice", () -> screen.share(VIEW, rgb -> (rgb & 255) > 40) > 0.1);
    screen.menu("p", "Remove", "faulty");
    screen.await("the view to go", () -> screen.all("^Tab:Faulty").isEmpty());
    screen.sees("^Button:Register");
    close(false);
  }

  @Test
  void aPictureLargerThanItsViewIsAveraged() throws Exception {
    float[] noise = new float[1700 * 1700];
    var random = new SplittableRandom(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextInt(2));
    Scans.write(folder.resolve("noise.nii"), new ScalarImage(Grid.of(1700, 1700), noise));
    drop("^noise.nii - Isophase", "noise.nii");
    assertFalse(screen.sees("^Label:1700×1700").contains("as needed"));
    screen.await("grey", () -> screen.share(VIEW, rgb -> Math.abs((rgb & 255) - 128) < 40) > 0.2);
    // Single pixels would be nearly white in one place of ten.
    assertEquals(0, screen.share(VIEW, rgb -> (rgb & 255) > 215), 0.005);
    close(false);
  }

  /**
   * A store of random squares, shifted to the right. Its middle has stripes one pixel wide, which
   * are grey at every level but the finest.
   */
  private void writeStripedStore(String name, int shift) throws Exception {
    int side = 2700;
    int[] squares = new SplittableRandom(1).ints(1 << 14, 0, 256).toArray();
    Samples pixels = Samples.zeros(PixelType.UINT8, side * side);
    for (int i = 0; i < pixels.count(); i++) {
      int x = i % side - shift + 100;
      int y = i / side;
      boolean middle = Math.abs(x - 100 - side / 2) < 300 && Math.abs(y - side / 2) < 300;
      pixels.set(i, middle ? x % 2 * 255 : squares[x / 37 + 128 * (y / 41)]);
    }
    Scans.write(
        folder.resolve(name + ".nii"),
        Image.of(Grid.of(side, side), Channels.GREY, 1, List.of(pixels)));
    Run.of(folder, "convert " + name + ".nii " + name + ".ome.zarr").succeeds();
  }

  private void maskAndChain() throws Exception {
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
    screen.export(folder.resolve("masked"));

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
  static void doubtAt(Path file, double... place) throws IOException {
    JsonObject summary = Scans.summary(file.getParent());
    Verdict torn =
        Verdict.of(
            List.of(Doubt.of("It is torn here; try --model affine.").at(place)), Evidence.NONE);
    JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
    JsonParser.parseString(Summary.of("register", torn, context).toString())
        .getAsJsonObject()
        .asMap()
        .forEach(summary::add);
    Files.writeString(file, summary.toString());
  }

  /** The release's fixed image, with a qform that puts it elsewhere than its sform does. */
  private static void writeWithTwoGeometries(Path file) throws IOException {
    try (var in = new GZIPInputStream(Files.newInputStream(RELEASE.resolve("fixed.nii.gz")));
        var out = new GZIPOutputStream(Files.newOutputStream(file))) {
      ByteBuffer header = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      out.write(header.putShort(252, (short) 1).putShort(254, (short) 1).putFloat(268, 50).array());
    }
  }
}
