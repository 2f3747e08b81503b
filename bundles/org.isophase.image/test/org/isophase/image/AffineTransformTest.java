package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;

class AffineTransformTest {
  private static AffineTransform random(int n, Random random) {
    double[] linear = AffineTransform.identity(n).linear();
    Arrays.setAll(linear, i -> 2 * linear[i] + random.nextDouble(-0.4, 0.4));
    return AffineTransform.of(linear, random.doubles(n, -50, 50).toArray());
  }

  @Property(tries = 60, seed = "1")
  void compositionAndInverseActOnPoints(
      @ForAll @IntRange(min = 2, max = 4) int n, @ForAll long seed) {
    var random = new Random(seed);
    AffineTransform first = random(n, random);
    AffineTransform second = random(n, random);
    double[] point = random.doubles(n, -100, 100).toArray();
    assertArrayEquals(second.apply(first.apply(point)), first.then(second).apply(point), 1e-9);
    assertArrayEquals(point, first.inverse().apply(first.apply(point)), 1e-9);
  }

  @Test
  void turnAboutACentreGivesTheHandComputedPoint() {
    var turn = AffineTransform.of(new double[] {0, -1, 0, 1, 0, 0, 0, 0, 1}, new double[3]);
    assertArrayEquals(
        new double[] {11, 23, 33},
        turn.taking(new double[] {10, 20, 30}, new double[] {11, 22, 33}).apply(11, 20, 30));
  }

  @Test
  void flatAndNonFiniteTransformsAreRefused() {
    assertThrows(ArithmeticException.class, () -> AffineTransform.scaling(1, 0).inverse());
    assertThrows(IllegalArgumentException.class, () -> AffineTransform.translation(1, Double.NaN));
    assertTrue(AffineTransform.scaling(1e-6, 1e-6, 1e-6).isInvertible());
  }

  @Test
  void resizedGridKeepsItsCentre() {
    Grid grid = Grid.of(10, 20).moved(AffineTransform.translation(5, 0)).withSpacing(2, 4);
    assertEquals(Shape.of(5, 5), grid.shape());
    assertArrayEquals(new double[] {5.5, 1.5}, grid.indexToPhysical().offset(), 1e-12);
  }

  @Test
  void distanceOfAHalfTurnIsTheDiameter() {
    assertEquals(
        10, Rotations.of(Math.PI).distance(AffineTransform.identity(2), new double[2], 5), 1e-12);
  }
}
