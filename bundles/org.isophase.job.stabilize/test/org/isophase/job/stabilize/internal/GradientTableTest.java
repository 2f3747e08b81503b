package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.api.format.FormatContext;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientTableTest {
  @TempDir Path folder;

  /** FSL's convention exists so that one table serves an image however its first axis is stored. */
  @Property(tries = 30, seed = "1")
  void turningDoesNotDependOnTheStorageOrder(@ForAll long seed) {
    Grid grid =
        new Grid(
            Shape.of(4, 4, 4),
            AffineTransform.scaling(2, 2, 5).then(Trials.motion(Grid.of(4, 4, 4), 25, 3, seed)));
    Grid flipped =
        new Grid(grid.shape(), AffineTransform.scaling(-1, 1, 1).then(grid.indexToPhysical()));
    List<AffineTransform> motion = List.of(Trials.motion(grid, 8, 2, seed + 1));
    var table = new GradientTable(List.of(new double[] {0.6, 0, 0.8}), Optional.empty());
    double[] turned = table.turned(motion, grid).directions().getFirst();
    assertArrayEquals(turned, table.turned(motion, flipped).directions().getFirst(), 1e-9);
    assertEquals(1, Vectors.length(turned), 1e-9);
  }

  @Test
  void aGradientAlongATurnedFibreGoesBackWithIt() {
    // Left-handed axes, which FSL takes as they are. The fibre lay along y, and was turned onto z.
    Grid grid = new Grid(Shape.of(4, 4, 4), AffineTransform.scaling(-1, 1, 1));
    var table = new GradientTable(List.of(new double[] {0, 0, 1}), Optional.empty());
    assertArrayEquals(
        new double[] {0, 1, 0},
        table.turned(List.of(Rotations.of(Math.PI / 2, 0, 0)), grid).directions().getFirst(),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 0.6\n0 0\n0 -0.8\n",
        "\ufeffNaN\tNaN\tNaN\r\n6e-1\t0\t-.8\r\n\r\n",
        "0,0.6\n0,0\n0,-0.8",
        "0;0,6\n0;0\n0;-0,8\n"
      })
  void readsTheSameHoweverItWasSaved(String text) throws Exception {
    assertArrayEquals(
        new double[] {0.6, 0, -0.8},
        read(text, new ArrayList<>()).orElseThrow().directions().get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0 1 0\n0 0 1\n0 0 0\n", "0 x\n0 0\n0 0\n", "0 1e999\n0 0\n0 0\n"})
  void oneThatDoesNotFitIsLeftOutWithAWarning(String text) throws Exception {
    List<String> warnings = new ArrayList<>();
    assertEquals(Optional.empty(), read(text, warnings));
    assertEquals(1, warnings.size());
  }

  private Optional<GradientTable> read(String text, List<String> warnings) throws Exception {
    Files.writeString(folder.resolve("dwi.run1.bvec"), text);
    return GradientTable.read(
        GradientTable.beside(folder.resolve("dwi.run1.nii.gz")),
        2,
        new FormatContext(Workers.SERIAL, warnings::add));
  }
}
