package org.isophase.registration.optimise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import org.isophase.image.Grid;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

class SlopeTableTest {
  private static final float[] IN_PLACE = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
  private static final SlopeTable RAMP =
      new SlopeTable(
          new SplineReader(
              new Phantom(p -> 1 + 2 * p[0] - 3 * p[1] + 0.5 * p[2]).on(Grid.of(9, 8, 7)), 1),
          Workers.SERIAL);

  private static float[] read(float... point) {
    float[] out = new float[4];
    float[] slopes = new float[3];
    RAMP.read(point, 0, 1, IN_PLACE, out, slopes);
    System.arraycopy(slopes, 0, out, 1, 3);
    return out;
  }

  @Property(seed = "1", tries = 100)
  void rampIsReadExactly(
      @ForAll @FloatRange(min = 1, max = 7) float x,
      @ForAll @FloatRange(min = 1, max = 6) float y,
      @ForAll @FloatRange(min = 1, max = 5) float z) {
    assertArrayEquals(
        new float[] {1 + 2 * x - 3 * y + 0.5f * z, 2, -3, 0.5f}, read(x, y, z), 1e-4f);
  }

  @Test
  void pointsOutsideHaveNoValue() {
    for (float x : new float[] {-1e9f, -0.9f, -0.3f, 8.3f, 1e9f, Float.NaN}) {
      assertTrue(Float.isNaN(read(x, 3, 3)[0]), "at " + x);
    }
  }
}
