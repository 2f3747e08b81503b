package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class SamplesTest {
  private static final List<PixelType> SMALL =
      List.of(PixelType.UINT8, PixelType.INT8, PixelType.UINT16, PixelType.INT16);

  @Property(tries = 10, seed = "1")
  void smallWholeNumbersRoundSaturateAndComeBackScaled(@ForAll long seed) {
    var random = new Random(seed);
    for (PixelType type : SMALL) {
      float[] values = new float[10_000];
      float[] expected = new float[values.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = Math.round(2 * type.maximum() * random.nextGaussian()) / 2f;
        double whole = Math.clamp(Math.rint(values[i]), type.minimum(), type.maximum());
        expected[i] = (float) (0.25 * whole - 7);
      }
      assertArrayEquals(
          expected, Samples.of(type, values, Workers.SERIAL).toFloats(0.25, -7, Workers.SERIAL));
    }
  }

  @Test
  void whatIsNotFiniteBecomesZeroOrALimit() {
    float[] values = {Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY};
    for (PixelType type : SMALL) {
      Samples samples = Samples.of(type, values, Workers.SERIAL);
      assertEquals(0, samples.get(0));
      assertEquals(type.maximum(), samples.get(1));
      assertEquals(type.minimum(), samples.get(2));
    }
  }
}
