package org.isophase.workbench.internal.state;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.junit.jupiter.api.Test;

class GeometryOverlayTest {
  private static final Grid GRID = Grid.of(10, 10, 10);

  /** The pixels that are drawn on the slice at a depth, as "x y". */
  private static Set<String> drawn(double[] chain, boolean surface, Role role, double depth) {
    Sight sight =
        new Shown(
            Optional.of(new ScalarImage(GRID, new float[1000])),
            Optional.empty(),
            AffineTransform.translation(2, 0, 0),
            new double[3],
            0,
            List.of(),
            Optional.empty(),
            List.of());
    int[] pixels = new int[100];
    new GeometryOverlay(List.of(chain), surface, role, Workers.SERIAL)
        .paint(sight, Grid.of(10, 10, 1).moved(AffineTransform.translation(0, 0, depth)), pixels);
    return IntStream.range(0, 100)
        .filter(i -> pixels[i] != 0)
        .mapToObj(i -> i % 10 + " " + i / 10)
        .collect(Collectors.toSet());
  }

  @Test
  void aContourShowsOnItsOwnSliceWhereTheTransformPutsIt() {
    double[] line = {-50, 3, 4, 3, 3, 4};
    assertEquals(Set.of("0 3", "1 3", "2 3", "3 3"), drawn(line, false, Role.FIXED, 4));
    assertEquals(Set.of("0 3", "1 3"), drawn(line, false, Role.MOVING, 4));
    assertEquals(Set.of(), drawn(line, false, Role.FIXED, 5));
  }

  @Test
  void aFaceShowsWhereTheSliceCutsIt() {
    double[] face = {1, 2, 0, 5, 2, 0, 3, 2, 8, 1, 2, 0};
    assertEquals(Set.of("2 2", "3 2", "4 2"), drawn(face, true, Role.FIXED, 4));
    assertEquals(Set.of(), drawn(face, true, Role.FIXED, 9));
  }
}
