package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class JacobianTest {
  /** (x, y, z) goes to (x + y²/50, y + xz/100, 2z). */
  private static final Transform BENT =
      new Transform() {
        @Override
        public int dimension() {
          return 3;
        }

        @Override
        public void apply(double[] p, double[] result) {
          double[] to = {p[0] + p[1] * p[1] / 50, p[1] + p[0] * p[2] / 100, 2 * p[2]};
          System.arraycopy(to, 0, result, 0, 3);
        }
      };

  @Test
  void matchesTheDerivativesOfAKnownMappingOnAnObliqueGrid() {
    var grid =
        new Grid(
            Shape.of(7, 6, 5),
            AffineTransform.of(
                new double[] {0.8, -1.2, 0, 0.6, 1.6, 0, 0, 0, -1.5}, new double[] {3, 4, 12}));
    double[] p = grid.indexToPhysical().apply(3, 2, 2);
    assertArrayEquals(
        new double[] {1, p[1] / 25, 0, p[2] / 100, 1, p[0] / 100, 0, 0, 2},
        Jacobian.at(BENT, p, 0.5).linear(),
        1e-9);
    assertEquals(
        2 * (1 - p[1] * p[2] / 2500),
        Jacobian.determinants(BENT, grid, Workers.SERIAL).values()[grid.shape().offset(3, 2, 2)],
        2e-3);
  }

  @Test
  void theCornersShowAFoldThatCentralDifferencesMiss() {
    var field = DisplacementField.zero(Grid.of(5, 4, 1), AffineTransform.identity(3));
    int at = field.grid().shape().offset(2, 1, 0);
    field.steps(0)[at] = 1.5f;
    assertEquals(1, Jacobian.determinants(field, field.grid(), Workers.SERIAL).values()[at]);
    assertEquals(-0.5, Jacobian.leastDeterminants(field, Workers.SERIAL).values()[at]);
  }

  @Test
  void aLinearTransformEnlargesEveryVoxelAlike() {
    float[] map =
        Jacobian.determinants(AffineTransform.scaling(-2, 3), Grid.of(2, 2), Workers.SERIAL)
            .values();
    assertTrue(Arrays.equals(new float[] {6, 6, 6, 6}, map));
  }
}
