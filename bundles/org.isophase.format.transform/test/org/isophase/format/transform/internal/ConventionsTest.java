package org.isophase.format.transform.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files whose meaning depends on more than their numbers. */
class ConventionsTest {
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);

  @TempDir Path folder;

  private Transform read(
      TransformFormat format, String text, Optional<Grid> fixed, Optional<Grid> moving)
      throws Exception {
    return format.read(
        Files.writeString(folder.resolve("a.txt"), text), context.withGrids(fixed, moving));
  }

  @Test
  void flirtMirrorsOnlyAnImageThatSaysItIsRightHanded() throws Exception {
    String shift = "1 0 0 2\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";
    Optional<Grid> stated = Optional.of(Grid.of(9, 9, 9));
    Optional<Grid> unstated = stated.map(Grid::withoutOrientation);
    assertArrayEquals(
        new double[] {5, 0, 0},
        read(new FlirtFormat(), shift, stated, stated).apply(3, 0, 0),
        1e-9);
    assertArrayEquals(
        new double[] {1, 0, 0},
        read(new FlirtFormat(), shift, unstated, unstated).apply(3, 0, 0),
        1e-9);
  }

  @Test
  void elastixWithoutDirectionCosinesShiftsAlongTheImagesAxes() throws Exception {
    String text =
        """
        (Transform "TranslationTransform")
        (TransformParameters 2 1)
        (Size 9 9)
        (Spacing 1 1)
        (Origin 10 0)
        (Direction -1 0 0 -1)
        (UseDirectionCosines "false")
        """;
    // The fixed voxel (3, 0) is (13, 0) to elastix, and goes to (15, 1).
    assertArrayEquals(
        new double[] {15, 1},
        read(new ElastixFormat(), text, Optional.empty(), Optional.of(Grid.of(20, 20))).apply(7, 0),
        1e-9);
    assertEquals(List.of(), warnings);
    assertArrayEquals(
        new double[] {5, -1},
        read(new ElastixFormat(), text, Optional.empty(), Optional.empty()).apply(7, 0),
        1e-9);
    assertTrue(warnings.getFirst().contains("moving image"));
  }

  @Test
  void slicersInverseFieldIsReversed() throws Exception {
    String text =
        "Transform: InverseDisplacementFieldTransform_double_2_2\n"
            + "Parameters: 0 1 5 1 0 1 5 1\n"
            + "FixedParameters: 2 2 0 0 10 10 1 0 0 1";
    assertArrayEquals(
        new double[] {4, 4},
        read(new ItkTextFormat(), text, Optional.empty(), Optional.empty()).apply(6, 5),
        0.01);
  }
}
