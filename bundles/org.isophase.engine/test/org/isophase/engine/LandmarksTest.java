package org.isophase.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class LandmarksTest {
  @Property(tries = 50, seed = "1")
  void threePairsSettleARigidMotion(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 3) int n,
      @ForAll @DoubleRange(min = 0, max = 180) double degrees) {
    Grid grid = n == 2 ? Grid.of(100, 100) : Grid.of(100, 100, 100);
    AffineTransform truth = Trials.motion(grid, degrees, 30, seed);
    Landmarks landmarks = Landmarks.NONE;
    for (double[] point : grid.corners().subList(0, 3)) {
      landmarks = landmarks.with(point, truth.apply(point));
    }
    AffineTransform found = landmarks.fit(AffineTransform.identity(n));
    assertEquals(0, Trials.error(truth, found, grid), 1e-5);
    assertEquals(0, landmarks.errors(found).getMax(), 1e-5);
  }

  @Test
  void onePairKeepsTheGuessedRotation() {
    AffineTransform guess = Rotations.of(0, 0, Math.PI / 2);
    AffineTransform found =
        Landmarks.NONE.with(new double[] {1, 0, 0}, new double[] {5, 5, 5}).fit(guess);
    assertArrayEquals(new double[] {5, 6, 5}, found.apply(2, 0, 0), 1e-9);
  }

  @Test
  void mirroredPairsStillGiveARotation() {
    Landmarks landmarks = Landmarks.NONE;
    for (double[] point : Grid.of(9, 20, 30).corners()) {
      landmarks = landmarks.with(point, new double[] {-point[0], point[1], point[2]});
    }
    assertEquals(1, landmarks.fit(AffineTransform.identity(3)).determinant(), 1e-9);
  }
}
