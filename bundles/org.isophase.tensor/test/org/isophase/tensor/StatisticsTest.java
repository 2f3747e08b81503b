package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  @Test
  void interpolatesBetweenRanksAndLeavesOutNaN() {
    double[] values = {7, Double.NaN, 1, 4, 2};
    assertArrayEquals(new double[] {1, 1.75, 3, 7}, Statistics.quantiles(values, 0, 0.25, 0.5, 1));
    assertEquals(7, values[0]);
    assertEquals(3, Statistics.quantileInPlace(new float[] {7, Float.NaN, 1, 4, 2, 99}, 5, 0.5));
    assertEquals(Double.NaN, Statistics.median());
    assertEquals(Double.POSITIVE_INFINITY, Statistics.median(Double.POSITIVE_INFINITY));
  }

  @Test
  void aQuantileHasItsShareOfTheValuesBelowIt() {
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double[] values = random.doubles(1 + random.nextInt(40)).toArray();
      double share = random.nextDouble();
      double quantile = Statistics.quantile(values, share);
      long below = Arrays.stream(values).filter(value -> value <= quantile).count();
      assertTrue(Math.abs(below - share * values.length) <= 1);
    }
  }

  @Test
  void wildValuesHardlyMoveTheRobustDeviation() {
    var random = new Random(2);
    double[] values = new double[5000];
    Arrays.setAll(values, i -> i % 50 == 0 ? 1e6 : 3 * random.nextGaussian());
    assertEquals(3, Statistics.robustDeviation(values), 0.2);
  }
}
