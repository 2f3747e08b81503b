package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

/** A microscope's images in a real window, and work that outlasts a crash. */
class WorkbenchMicroscopyTest extends SharedWindow {
  private static final Grid GRID = Grid.of(96, 96);

  @Test
  void readsAMicroscopesStackAndExportsAFigure() throws Exception {
    Grid grid = new Grid(Shape.of(32, 32, 8), AffineTransform.scaling(0.0005, 0.0005, 0.002));
    // The nucleus lies in the first slice alone, and the other dye is a ramp.
    float[] nucleus = new float[32 * 32 * 8];
    float[] ramp = new float[nucleus.length];
    Arrays.fill(nucleus, 0, 32 * 16, 900);
    IntStream.range(0, ramp.length).forEach(i -> ramp[i] = i % 32);
    Scans.write(
        folder.resolve("cells.ome.tif"),
        Image.of(
                grid,
                Channels.MULTIPLE,
                1,
                Stream.of(nucleus, ramp)
                    .map(values -> Samples.of(PixelType.UINT16, values, Workers.SERIAL))
                    .toList())
            .withPhysical(true)
            .withLooks(
                List.of(
                    new ChannelLook("DAPI", OptionalInt.empty(), Optional.empty()),
                    new ChannelLook("Ki67", OptionalInt.of(0xff1000), Optional.empty()))));
    drop("^cells.ome.tif - Isophase", "cells.ome.tif");
    screen.sees("^Combo:Blue \\{The colour of channel 0");
    screen.sees("^Combo:Red \\{The colour of channel 1");
    screen.click(VIEW);
    screen.sees("^Label: \\([^)]*\\) µm .* = DAPI 0, Ki67 1[56]$");
    assertEquals(List.of(), screen.all("^Button:Register|^Button:Export"));

    IntPredicate blue = rgb -> (rgb & 255) > 200 && (rgb >> 8 & 255) < 50;
    assertEquals(0, screen.share(VIEW, blue), 0.001);
    screen.keys("i");
    screen.await("the projection", () -> screen.share(VIEW, blue) > 0.1);
    screen.click("^Canvas:.*Ki67 is shown from", 0.6, 0.5);
    screen.sees("Ki67 is shown from \\S+ to 1[789]");
    screen.click("^Button:Ki67", 0.1, 0.5);
    screen.sees(" = DAPI \\d+$");

    screen.keys("ctrl+shift+e");
    screen.window("Question");
    screen.keys("alt+t");
    screen.choose("Export a figure", folder.resolve("figure.png"));
    screen.sees("^Label:Exported to ");
    BufferedImage figure = ImageIO.read(folder.resolve("figure.png").toFile());
    assertEquals(180, figure.getWidth() / 300.0 * 25.4, 0.05);
    assertEquals(0x0000ff, figure.getRGB(figure.getWidth() / 6, figure.getHeight() / 4) & 0xffffff);
    close(false);
  }

  @Test
  void drawsAnAnnotationAndBringsUnsavedLandmarksBackAfterACrash() throws Exception {
    Phantom stained = new Phantom(point -> Math.hypot(point[0] - 40, point[1] - 50) < 20 ? 0.2 : 1);
    Scans.writePair(folder, stained, GRID, AffineTransform.translation(4, -3));
    drop("^fixed.nii - Isophase", "fixed.nii", "moving.nii");
    screen.sees("What is dark only in the fixed image shows green");
    Files.writeString(
        folder.resolve("cell.geojson"),
        "{\"type\": \"LineString\", \"coordinates\": [[5, 5], [90, 5]]}");
    screen.menu("m", "Open the Moving Labels");
    screen.choose("Open the moving labels", folder.resolve("cell.geojson"));
    screen.window("^fixed.nii - Isophase");
    screen.await("the annotation", () -> screen.share(VIEW, rgb -> rgb == 0x40ff40) > 0.0005);
    screen.keys("l");
    markTheMiddles(20);
    String start = screen.sees("Landmark pairs: 1");
    Path copies = home.resolve("state/isophase/unsaved");
    Callable<Boolean> copied =
        () ->
            Files.exists(copies)
                && Scans.names(copies).stream().anyMatch(name -> name.endsWith(".isophase"));
    screen.await("the copy", copied);
    screen.start();
    screen.window("Question");
    screen.keys("alt+r");
    screen.window("^[*]fixed.nii - Isophase");
    assertEquals(start, screen.sees("Landmark pairs: 1"));
    close(true);
    screen.await("the copy to go", () -> !copied.call());
  }
}
