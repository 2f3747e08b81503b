package org.isophase.fft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class CorrelationTest {
  private static RealTensor wave(double dx, double dy) {
    RealTensor wave = RealTensor.zeros(Shape.of(16, 15));
    for (int i = 0; i < wave.shape().size(); i++) {
      wave.values()[i] =
          (float) Math.cos(2 * Math.PI * (3 * (i % 16 - dx) / 16 - 2 * (i / 16 - dy) / 15));
    }
    return wave;
  }

  @Test
  void rampMovesASignalByAFraction() {
    ComplexTensor spectrum = Fft.forward(wave(0, 0).toComplex(), Workers.SERIAL);
    ComplexTensor moved = PhaseRamp.shifted(spectrum, new double[] {0.3, -1.6}, Workers.SERIAL);
    assertArrayEquals(
        wave(0.3, -1.6).toComplex().values(), Fft.inverse(moved, Workers.SERIAL).values(), 1e-5f);
  }

  @Test
  void surfacePeaksAtTheOffsetBetweenTwoCrops() {
    var scene = new RealTensor(Shape.of(80, 80), FftTest.noise(6400));
    Shape box = Shape.of(48, 45);
    ComplexTensor fixed = Fft.forwardReal(scene.crop(new int[] {20, 10}, box), Workers.SERIAL);
    ComplexTensor moving = Fft.forwardReal(scene.crop(new int[] {13, 14}, box), Workers.SERIAL);
    ComplexTensor phase = CrossSpectrum.whitened(CrossSpectrum.of(fixed, moving), 0);
    assertEquals(1, CrossSpectrum.meanMagnitude(phase), 1e-5);
    assertArrayEquals(new double[] {7, -4}, CorrelationPeak.of(phase, 48, Workers.SERIAL).lag());
  }

  @Test
  void parabolaFindsTheTopAcrossTheSeam() {
    var peak =
        CorrelationPeak.of(
            new RealTensor(Shape.of(5), new float[] {-0.0625f, -1.5625f, -9, -9, -0.5625f}));
    assertEquals(-0.25, peak.refinedLag()[0], 1e-6);
  }

  @Test
  void windowsHaveTheirTextbookValues() {
    assertArrayEquals(new float[] {0, 0.5f, 1, 0.5f, 0}, Window.HANN.weights(5, 0, 4), 1e-6f);
    assertArrayEquals(
        new float[] {0, 0.5f, 1, 1, 1, 1, 1, 0.5f, 0, 0},
        Window.tukey(0.5).weights(10, 0, 8),
        1e-6f);
    assertArrayEquals(
        new float[] {3, 6, 4, 8},
        Window.outerProduct(List.of(new float[] {1, 2}, new float[] {3, 4})).values());
  }
}
