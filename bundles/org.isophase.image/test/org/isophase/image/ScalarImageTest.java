package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ScalarImageTest {
  private final Grid grid = Grid.of(2, 2).moved(AffineTransform.scaling(2, -3));
  private final ScalarImage ramp = ScalarImage.of(grid, i -> i);

  @Test
  void arithmeticLeavesItsOperandsAsTheyAre() {
    assertArrayEquals(new float[] {0, 2, 6, 12}, ramp.map(v -> v + 1).times(ramp).values());
    assertArrayEquals(new float[] {Float.NaN, 1, 2, 3}, ramp.within(Mask.nonZero(ramp)).values());
    assertArrayEquals(new float[] {0, 1, 2, 3}, ramp.values());
  }

  @Test
  void aPointLiesInItsOwnVoxelOrInNone() {
    for (int voxel = 0; voxel < 4; voxel++) {
      assertEquals(voxel, grid.nearest(Vectors.plus(grid.point(voxel), new double[] {0.9, 1.4})));
    }
    assertEquals(-1, grid.nearest(3, 0));
    assertEquals(-1, grid.nearest(0, Double.NaN));
  }
}
