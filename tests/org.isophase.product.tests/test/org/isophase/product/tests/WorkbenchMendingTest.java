package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Point;
import java.awt.Rectangle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import org.isophase.api.format.FormatContext;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.results.Table;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

/** Mending by hand in a real window: landmarks, painted regions, tiles and sections. */
class WorkbenchMendingTest extends SharedWindow {
  private static final Grid GRID = Grid.of(96, 96);
  private static final FormatContext FORMATS = new FormatContext(Workers.SERIAL);
  private static final IntPredicate ORANGE = rgb -> rgb == 0xff7000;

  /** A shift, and a bend that no linear model follows. */
  private static final Transform BEND =
      new Transform() {
        @Override
        public int dimension() {
          return 2;
        }

        @Override
        public void apply(double[] point, double[] result) {
          result[0] = point[0] + 3;
          result[1] = point[1] - 3 + Math.pow(point[0] - 48, 2) / 150;
        }
      };

  @Test
  void landmarksArePlacedEditedExchangedAndGuideTheRun() throws Exception {
    Phantom head = Phantom.blobs(2, 150, 15, 81, 2, 1);
    Scans.write(folder.resolve("fixed.nii"), head.seenThrough(BEND).on(GRID, 0.005, 1));
    Scans.write(folder.resolve("moving.nii"), head.on(GRID, 0.005, 2));
    drop("^fixed.nii - Isophase", "fixed.nii", "moving.nii");
    screen.keys("l");
    screen.sees("^Combo:Fit: rigid");
    screen.stroke(at(0, 30, 40));
    screen.sees("^Row:1\\|\\|moving");
    screen.stroke(at(1, 20, 40));
    screen.stroke(at(1, 20, 40), at(1, 30, 40), at(1, 36, 40));
    assertEquals(6, shift(), 0.5);
    // The whole drag is one step.
    screen.keys("ctrl+z");
    assertEquals(-10, shift(), 0.5);
    screen.keys("t");
    screen.sees("^Label:Starts from the headers");
    screen.keys("Delete");
    assertEquals(List.of(), screen.all("^Row:"));
    screen.stroke(at(2, 50, 50), at(2, 55, 50), at(2, 58, 50));
    assertEquals(-8, shift(), 0.5);

    var table = new StringBuilder("\"wrong\",\"false\",\"90\",\"90\",\"5\",\"5\"\n");
    for (int i = 0; i < 12; i++) {
      double[] point = {18 + 20 * (i % 4), 20 + 28 * (i / 4)};
      double[] partner = BEND.apply(point);
      table.append(
          "Pt-"
              + i
              + ",true,"
              + partner[0]
              + ","
              + partner[1]
              + ","
              + point[0]
              + ","
              + point[1]
              + "\n");
    }
    Files.writeString(folder.resolve("given.csv"), table);
    screen.drop(folder.resolve("given.csv"));
    screen.sees("^Label:Opened 13 landmarks, in millimetres");
    screen.window("^[*]fixed.nii");
    screen.sees("^Row:Pt-0\\|2.7 px");
    screen.await("the rigid misfit", () -> discord(2) > 0.0005);
    double rigid = discord(2);
    screen.pick("^Combo:Fit: rigid", 4);
    screen.sees("Landmark pairs: 12, on a thin-plate spline");
    screen.await("the spline", () -> discord(2) < rigid / 4);
    exchange();

    screen.keys("ctrl+r");
    screen.window("^[*]fixed.nii - aligned");
    Path out = folder.resolve("out");
    screen.export(out);
    assertTrue(Scans.summary(out).getAsJsonObject("inputs").has("movingGuidePoints"));
    Transform found =
        Engine.load().formats().readTransform(out.resolve("displacement.nii.gz"), FORMATS);
    assertArrayEquals(BEND.apply(28, 60), found.apply(28, 60), 0.4);
    close(true);
  }

  @Test
  void aKeyGoesToADoubtAndRegionsArePainted() throws Exception {
    Scans.writePair(folder, Phantom.head(2, 96, 5), GRID, AffineTransform.translation(4, -3));
    Run.of(folder, "register fixed.nii moving.nii -o first --model deformable").succeeds();
    WorkbenchPairTest.doubtAt(folder.resolve("first/result.json"), 30, 60);
    drop("^first - doubtful", "first");
    screen.keys("g");
    screen.sees("^Label:Doubt 1 of 1: It is torn here");
    screen.sees("^Tool:Landmarks \\[x]");
    // Both images now have the place in their middles.
    screen.stroke(at(0, 47.5, 47.5));
    screen.stroke(at(1, 47.5, 47.5));
    assertEquals(4, shift(), 0.5);
    screen.keys("f", "o");
    screen.sees("^Label:Drag to paint what is to be left out");
    screen.stroke(at(0, 30, 30), at(0, 34, 30));
    screen.keys("h");
    screen.sees("^Label:Drag to paint what a deformation");
    screen.stroke(at(0, 60, 50), at(0, 60, 60));
    screen.keys("ctrl+r");
    screen.window("^[*]first - aligned");
    Path out = folder.resolve("out");
    screen.export(out);
    assertTrue(
        Scans.summary(out)
            .getAsJsonObject("inputs")
            .keySet()
            .containsAll(List.of("fixedExclude", "keepRigid")));
    float[] left = Scans.values(out.resolve("fixed-exclude.nii.gz")).values();
    float[] rigid = Scans.values(out.resolve("keep-rigid.nii.gz")).values();
    assertEquals(
        List.of(1f, 0f, 0f, 1f),
        List.of(left[30 * 96 + 32], left[55 * 96 + 60], rigid[30 * 96 + 32], rigid[55 * 96 + 60]));
    close(true);

    // The result brings its landmarks back, and its form offers it to be measured.
    drop("^out - aligned", "out");
    screen.sees("Landmark pairs: 1");
    screen.menu("j", "Measure a");
    screen.window("Measure a transform");
    screen.fill(
        "^Text:.*same landmarks",
        out.resolve("fixed-landmarks.csv") + "\n" + out.resolve("moving-landmarks.csv"));
    screen.click("^Button:Run");
    screen.window("^out-evaluate - ");
    screen.sees("^Label:.*Landmarks");
    close(false);
  }

  @Test
  void aMisplacedTileIsDraggedAndLinkedAgain() throws Exception {
    Path tiles = Files.createDirectory(folder.resolve("tiles"));
    Phantom scene = Phantom.blobs(2, 900, 0, 230, 2, 1);
    for (int tile = 0; tile < 3; tile++) {
      Scans.write(
          tiles.resolve(tile + ".nii"),
          scene.moved(AffineTransform.translation(-60 * tile, 0)).on(GRID, 0.005, tile));
    }
    Files.writeString(
        folder.resolve("wrong.csv"), "name,x,y\n0.nii,0,0\n1.nii,60,0\n2.nii,200,0\n");
    Run.of(folder, "stitch tiles -o mosaic --start wrong.csv --format tiff");
    drop("^mosaic - doubtful", "mosaic");
    screen.await("the doubtful outline", () -> screen.share(VIEW, ORANGE) > 0.001);
    screen.keys("g");
    screen.sees("^Label:1 of 2: 2.nii is doubtful");
    screen.keys("g");
    screen.sees("^Label:2 of 2: The link of 0.nii and 1.nii");
    screen.keys("f");
    screen.window("^mosaic - ");
    screen.drag(VIEW, 1, 0.85, 0.5, 0.7, 0.5, 0.85 - 78.0 / 296, 0.505);
    screen.window("^mosaic - ");
    screen.keys("ctrl+w");
    screen.window("Question");
    screen.keys("Escape");
    screen.window("^mosaic - ");
    screen.keys("ctrl+k");
    screen.window("Stitch tiles");
    screen.keys("Return");
    screen.window("^mosaic-mended - aligned");
    screen.sees("^Button:stitched.ome.tif");
    Table table =
        Table.read(folder.resolve("mosaic-mended/tiles.csv"), List.of("x"), List.of(), FORMATS);
    assertEquals(120, table.number(2, "x") - table.number(0, "x"), 0.1);
    close(false);
  }

  @Test
  void aSectionIsTurnedOverDraggedAndLinkedAgain() throws Exception {
    Path sections = Files.createDirectory(folder.resolve("sections"));
    Phantom scene = Phantom.blobs(2, 150, 20, 76, 2, 1);
    for (int section = 0; section < 3; section++) {
      Scans.write(sections.resolve(section + ".nii"), scene.on(GRID, 0.005, section));
    }
    Files.writeString(
        folder.resolve("wrong.csv"),
        "name,x,y,angle,face\n0.nii,0,0,0,up\n1.nii,0,0,0,up\n2.nii,95,40,0,down\n");
    Run.of(folder, "stack sections -o volume --start wrong.csv");
    drop("^volume - doubtful", "volume");
    screen.keys("g");
    screen.sees("^Label:1 of \\d: 2.nii is doubtful");
    screen.await("the misfit", () -> screen.discord() > 0.005);

    screen.keys("y");
    screen.drag(VIEW, 1, 0.5, 0.6, 0.5, 0.5, 0.5, 0.6 - 40.0 / 136);
    screen.await("the fit", () -> screen.discord() < 0.001);
    screen.keys("ctrl+k");
    screen.window("Stack sections");
    screen.keys("Return");
    screen.window("^volume-mended - aligned");
    Table table =
        Table.read(folder.resolve("volume-mended/sections.csv"), List.of("y"), List.of(), FORMATS);
    assertEquals("up", table.text(2, "face"));
    assertEquals(table.number(0, "y"), table.number(2, "y"), 0.2);
    close(false);
  }

  /** Saves the landmarks for BigWarp and for Slicer, and opens Slicer's again. */
  private void exchange() throws Exception {
    for (String key : List.of("alt+b", "alt+s")) {
      screen.click("^Button:Save…");
      screen.window("Question");
      screen.keys(key);
      // GTK would complete a name that begins like an existing file's.
      screen.choose("Save the landmarks", folder.resolve(key.equals("alt+b") ? "saved" : "lists"));
      screen.sees(key.equals("alt+b") ? "^Label:Saved saved.csv" : "^Label:Saved lists-fixed");
      screen.window("^[*]fixed.nii");
    }
    assertEquals(
        "\"Pt-0\",\"true\",\"21\",\"23\",\"18\",\"20\"",
        Files.readAllLines(folder.resolve("saved.csv")).get(1));
    screen.click("^Button:Open…");
    screen.choose("or the fixed points", folder.resolve("lists-fixed.mrk.json"));
    screen.choose("Open the moving points", folder.resolve("lists-moving.mrk.json"));
    screen.sees("^Label:Opened 12 landmarks");
    screen.window("^[*]fixed.nii");
    screen.sees("^Row:Pt-11\\|0.0 px");
  }

  /** Where a view that shows all of an image has one of its points. */
  private Point at(int view, double x, double y) throws Exception {
    Rectangle box = screen.allBounds(VIEW).get(view);
    double scale = Math.min(box.width, box.height) / 96.0;
    return new Point(
        (int) (box.getCenterX() + (x - 47.5) * scale),
        (int) (box.getCenterY() + (y - 47.5) * scale));
  }

  private double shift() throws Exception {
    return Double.parseDouble(
        screen.sees("^Label:Starts from a shift").replaceFirst(".*?\\((.*?),.*", "$1"));
  }

  private double discord(int view) throws Exception {
    return screen.discord(screen.allBounds(VIEW).get(view));
  }
}
