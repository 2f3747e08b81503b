package org.isophase.registration.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;

class CentralSlopesTest {
  private static final Grid GRID = Grid.of(9, 10, 11);

  private static CentralSlopes ofQuadratic(Grid grid) {
    return new CentralSlopes(
        ScalarImage.of(
            grid,
            at -> {
              int[] i = grid.shape().index(at);
              return i[0] * i[0] + 2 * i[1] * i[1] - i[2] * i[2] + i[0] * i[1] + 3 * i[1] * i[2];
            }));
  }

  @Test
  void aQuadraticsSlopesAreExactBetweenInnerVoxels() {
    CentralSlopes slopes = ofQuadratic(GRID);
    var random = new Random(1);
    for (int i = 0; i < 500; i++) {
      float x = random.nextFloat(1, 7);
      float y = random.nextFloat(1, 8);
      float z = random.nextFloat(1, 9);
      slopes.read(x, y, z);
      assertEquals(2 * x + y, slopes.x, 1e-3);
      assertEquals(4 * y + x + 3 * z, slopes.y, 1e-3);
      assertEquals(3 * y - 2 * z, slopes.z, 1e-3);
    }
  }

  @Test
  void bordersAndThickSlicesTakeTheSlopeOfTheirOwnCell() {
    CentralSlopes slopes = ofQuadratic(GRID.resized(Shape.of(9, 10, 11), 1, 1, 3));
    slopes.read(-4, 2, 4.1f);
    assertEquals(1 + 2, slopes.x, 1e-3);
    assertEquals(3 * 2 - (25 - 16), slopes.z, 1e-3);
  }
}
