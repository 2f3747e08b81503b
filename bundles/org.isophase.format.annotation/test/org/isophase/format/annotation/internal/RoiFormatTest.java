package org.isophase.format.annotation.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import java.awt.Color;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoiFormatTest {
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);
  private static final RoiFormat FORMAT = new RoiFormat();

  @TempDir Path folder;

  /** A quarter turn of a picture of 100 pixels: the pixel (x, y) goes to (99 − y, x). */
  private static PointMapping turn(Path file) {
    var turn = AffineTransform.of(new double[] {0, -1, 1, 0}, new double[] {99, 0});
    Optional<LargeGrid> image = Optional.of(LargeGrid.of(Grid.of(100, 100)));
    return new PointMapping(
        file, turn, turn.inverse(), image, image, Optional.empty(), Workers.SERIAL);
  }

  private static List<Roi> regions() {
    Roi ring = new ShapeRoi(new Roi(10, 20, 30, 16)).not(new ShapeRoi(new Roi(14, 24, 5, 5)));
    ring.setName("ring");
    ring.setStrokeColor(Color.RED);
    ring.setPosition(3);
    return List.of(
        ring,
        new Roi(5, 8, 20, 10),
        new OvalRoi(50, 60, 21, 11),
        new PointRoi(7.0, 30.0),
        new Line(1.0, 2.0, 30.0, 4.0));
  }

  @Test
  void regionsCoverTheSamePixelsAfterATurn() throws Exception {
    Path file = folder.resolve("RoiSet.zip");
    FORMAT.write(
        new RoiSet(List.of("a.roi", "b.roi", "c.roi", "d.roi", "e.roi"), regions()), file, CONTEXT);
    FORMAT.write(FORMAT.read(file, CONTEXT).moved(turn(file)), file, CONTEXT);
    List<Roi> moved = ((RoiSet) FORMAT.read(file, CONTEXT)).regions();
    for (int k = 0; k < 3; k++) {
      Roi before = regions().get(k);
      for (int i = 0; i < 100 * 100; i++) {
        assertEquals(
            before.contains(i % 100, i / 100),
            moved.get(k).contains(99 - i / 100, i % 100),
            k + " at " + i);
      }
    }
    assertEquals(
        List.of("ring", Color.RED, 3),
        List.of(moved.get(0).getName(), moved.get(0).getStrokeColor(), moved.get(0).getPosition()));
    assertArrayEquals(
        new float[] {69, 7},
        new float[] {
          moved.get(3).getFloatPolygon().xpoints[0], moved.get(3).getFloatPolygon().ypoints[0]
        });
    Line line = (Line) moved.get(4);
    assertArrayEquals(
        new double[] {97, 1, 95, 30}, new double[] {line.x1d, line.y1d, line.x2d, line.y2d});
  }

  @Test
  void damagedRegionsAreMovedOrRefused() throws Exception {
    Path file = folder.resolve("a.roi");
    var random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      FORMAT.write(new RoiSet(List.of("a.roi"), List.of(regions().get(trial % 5))), file, CONTEXT);
      byte[] bytes = Files.readAllBytes(file);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      Files.write(file, bytes);
      try {
        FORMAT.write(FORMAT.read(file, CONTEXT).moved(turn(file)), file, CONTEXT);
      } catch (InputException _) {
        refused++;
      }
    }
    assertTrue(refused > 0 && refused < 150, refused + " refused");
  }
}
