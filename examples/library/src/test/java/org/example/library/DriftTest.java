package org.example.library;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import org.junit.jupiter.api.Test;

class DriftTest {
  private static final int WIDTH = 96;

  @Test
  void findsAShiftOfAFractionOfAPixel() throws Exception {
    assertArrayEquals(
        new double[] {3.25, -1.5}, Drift.between(spots(0, 0), spots(3.25, -1.5), WIDTH), 0.05);
  }

  @Test
  void runsWithoutOsgi() {
    assertThrows(ClassNotFoundException.class, () -> Class.forName("org.osgi.framework.Bundle"));
  }

  private static float[] spots(double right, double down) {
    float[] pixels = new float[WIDTH * WIDTH];
    Random random = new Random(1);
    for (int spot = 0; spot < 60; spot++) {
      double x = right + random.nextDouble(WIDTH);
      double y = down + random.nextDouble(WIDTH);
      for (int i = 0; i < pixels.length; i++) {
        pixels[i] +=
            (float) Math.exp(-(Math.pow(i % WIDTH - x, 2) + Math.pow(i / WIDTH - y, 2)) / 8);
      }
    }
    return pixels;
  }
}
