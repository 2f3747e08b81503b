package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class RotationsTest {
  @Test
  void quarterTurnsAreCounterclockwise() {
    assertArrayEquals(new double[] {0, 1}, Rotations.of(Math.PI / 2).apply(1, 0), 1e-12);
    assertArrayEquals(
        new double[] {0, 0, 1}, Rotations.of(Math.PI / 2, 0, 0).apply(0, 1, 0), 1e-12);
  }

  @Property(tries = 100, seed = "1")
  void vectorComesBackFromAStretchedRotation(
      @ForAll long seed, @ForAll @DoubleRange(min = 0, max = 3.14) double angle) {
    double[] vector =
        Vectors.times(Vectors.unit(new Random(seed).doubles(3, -1, 1).toArray()), angle);
    assertArrayEquals(
        vector,
        Rotations.vectorOf(AffineTransform.scaling(0.7, 1.2, 3).then(Rotations.of(vector))),
        1e-9);
    assertArrayEquals(new double[] {-angle}, Rotations.vectorOf(Rotations.of(-angle)), 1e-9);
  }
}
