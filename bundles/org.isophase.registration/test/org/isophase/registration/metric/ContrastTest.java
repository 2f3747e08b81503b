package org.isophase.registration.metric;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ContrastTest {
  @Property(tries = 30, seed = "1")
  void orderAndRangeAreKept(@ForAll long seed) {
    var random = new Random(seed);
    float[] values = new float[400];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (2 * Math.pow(random.nextDouble(), 4));
    }
    Arrays.sort(values);
    float[] mapped =
        Contrast.equalised(new ScalarImage(Grid.of(20, 20), values), Workers.SERIAL).values();
    for (int i = 1; i < mapped.length; i++) {
      assertTrue(mapped[i - 1] >= 0 && mapped[i - 1] <= mapped[i] && mapped[i] <= 1);
    }
  }

  @Test
  void crowdedValuesGetRoomAndGapsStay() {
    float[] values = new float[10_000];
    for (int i = 0; i < values.length; i++) {
      values[i] = 0.5f + 0.05f * i / values.length;
    }
    values[7] = Float.NaN;
    float[] mapped =
        Contrast.equalised(new ScalarImage(Grid.of(100, 100), values), Workers.SERIAL).values();
    assertTrue(mapped[9999] - mapped[0] > 0.5);
    assertTrue(Float.isNaN(mapped[7]));
  }
}
