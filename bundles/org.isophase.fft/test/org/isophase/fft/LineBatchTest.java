package org.isophase.fft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class LineBatchTest {
  @Test
  void everyLengthGivesTheDefiningSum() {
    var random = new SplittableRandom(1);
    for (int n = 1; n <= 130; n++) {
      var batch = new LineBatch(n, 3);
      double[] x = random.doubles(n, -1, 1).toArray();
      double[] y = random.doubles(n, -1, 1).toArray();
      for (int i = 0; i < n; i++) {
        batch.real[i][1] = (float) x[i];
        batch.imaginary[i][1] = (float) y[i];
      }
      batch.forward();
      for (int k = 0; k < n; k++) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < n; i++) {
          double angle = -2 * Math.PI * i * k / n;
          re += x[i] * Math.cos(angle) - y[i] * Math.sin(angle);
          im += x[i] * Math.sin(angle) + y[i] * Math.cos(angle);
        }
        assertEquals(
            0, Math.hypot(re - batch.real[k][1], im - batch.imaginary[k][1]), 1e-4, k + " of " + n);
      }
    }
  }

  @Test
  void manyUnevenBatchesComeBackWithTheSameBitsOnAnyThreads() {
    var random = new SplittableRandom(2);
    RealTensor signal = RealTensor.zeros(Shape.of(45, 37, 27));
    for (int i = 0; i < signal.values().length; i++) {
      signal.values()[i] = random.nextFloat();
    }
    ComplexTensor spectrum = Fft.forwardReal(signal, Workers.SERIAL);
    try (Workers three = Workers.of(3)) {
      assertArrayEquals(spectrum.values(), Fft.forwardReal(signal, three).values());
      assertArrayEquals(signal.values(), Fft.inverseReal(spectrum, 45, three).values(), 1e-5f);
    }
  }
}
