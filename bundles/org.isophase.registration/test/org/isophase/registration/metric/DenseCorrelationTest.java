package org.isophase.registration.metric;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class DenseCorrelationTest {
  private static final int N = 18;

  @Test
  void derivativesAreThoseOfTheWindowsCosts() {
    var random = new Random(1);
    float[] fixed = new float[N * N];
    float[] moving = new float[N * N];
    for (int i = 0; i < fixed.length; i++) {
      fixed[i] = random.nextFloat();
      moving[i] = 0.8f * fixed[i] + 0.5f * random.nextFloat();
    }
    var cost = new DenseCorrelation(new ScalarImage(Grid.of(N, N), fixed));
    double floor = 0.005 + Math.exp(2 * cost.compare(moving, Workers.SERIAL));
    float[] first = new float[N];
    cost.differentiate(moving, 7, first, new float[N]);
    for (int x = 0; x < N; x++) {
      moving[7 * N + x] += 0.01f;
      double ahead = total(fixed, moving, floor);
      moving[7 * N + x] -= 0.02f;
      double behind = total(fixed, moving, floor);
      moving[7 * N + x] += 0.01f;

      double slope = (ahead - behind) / 0.02;
      assertEquals(slope, first[x], 0.03 + 0.01 * Math.abs(slope));
    }
  }

  /**
   * Each cell of 3 × 3 pixels costs nine times the integral of −(1 + r) / 2 / (ε + 1 − r) for its
   * window.
   */
  private static double total(float[] fixed, float[] moving, double floor) {
    double total = 0;
    for (int cell = 0; cell < N * N / 9; cell++) {
      double[] s = new double[5];
      for (int i = 0; i < fixed.length; i++) {
        double w = weight(cell % (N / 3), i % N / 3) * weight(cell / (N / 3), i / N / 3) / 9;
        s[0] += w * fixed[i];
        s[1] += w * moving[i];
        s[2] += w * fixed[i] * fixed[i];
        s[3] += w * moving[i] * moving[i];
        s[4] += w * fixed[i] * moving[i];
      }
      double r =
          (s[4] - s[0] * s[1] + 4e-4)
              / Math.sqrt((s[2] - s[0] * s[0] + 4e-4) * (s[3] - s[1] * s[1] + 4e-4));
      total += 9 * ((1 + floor / 2) * Math.log(floor + 1 - r) + r / 2);
    }
    return total;
  }

  private static double weight(int window, int cell) {
    return IntStream.rangeClosed(-1, 1)
        .filter(step -> Math.clamp(window + step, 0, N / 3 - 1) == cell)
        .mapToDouble(step -> step == 0 ? 0.78 : 0.11)
        .sum();
  }
}
