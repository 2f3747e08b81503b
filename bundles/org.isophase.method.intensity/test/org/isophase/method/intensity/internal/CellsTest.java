package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.tensor.Shape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
  private static final Grid CUBIC = Grid.of(20, 21, 22).moved(Rotations.of(0.3, -0.2, 1));

  @ParameterizedTest
  @CsvSource({"1, 3", "1.3, 3", "1.5, 2", "3, 1", "12, 1"})
  void thickSlicesLeaveFewerVoxelsRoundTheSameCentres(double thickness, int side) {
    Cells all = Cells.of(CUBIC, 3);

    Cells thinned = all.thinnedFor(CUBIC.withSpacing(1, 1, thickness));

    assertEquals(Shape.of(3, 3, side), thinned.box());
    assertArrayEquals(
        CUBIC.indexToPhysical().apply(4, 7, 13),
        thinned.voxels().indexToPhysical().apply(4, 7, 4 * side + (side - 1) / 2.0),
        1e-9);
    assertEquals(all.grid().shape(), Cells.of(thinned.voxels(), thinned.box()).grid().shape());
  }
}
