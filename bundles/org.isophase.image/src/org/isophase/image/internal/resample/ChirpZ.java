package org.isophase.image.internal.resample;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Evaluates the Fourier series of a mirrored line at evenly spaced positions of any spacing. With
 * k·j = (k² + j² − (j − k)²) / 2, the sum over frequencies k for positions j becomes a convolution
 * (Bluestein).
 */
final class ChirpZ {
  private final int n;
  private final int count;
  private final int band;
  private final DoubleFFT_1D period;
  private final DoubleFFT_1D padded;
  private final double[] before;
  private final double[] kernel;
  private final double[] after;

  /**
   * Prepares lines of length {@code n} for the positions {@code start + j·step}, {@code j < count}.
   */
  ChirpZ(int n, double start, double step, int count) {
    this.n = n;
    this.count = count;
    // Frequencies that the new spacing cannot hold are dropped, not aliased.
    band = Math.clamp((long) Math.ceil(n / Math.abs(step) - 1e-6) - 1, 0, n - 1);
    int size = Integer.highestOneBit(2 * (2 * band + count) - 1);
    period = new DoubleFFT_1D(2L * n);
    padded = new DoubleFFT_1D(size);
    double rate = Math.PI / n;
    before = new double[2 * (2 * band + 1)];
    for (int k = -band; k <= band; k++) {
      setPhasor(before, k + band, rate * k * (start + step * k / 2), 0.5 / n);
    }
    kernel = new double[2 * size];
    for (int lag = -2 * band; lag < count; lag++) {
      setPhasor(
          kernel, Math.floorMod(lag, size), -rate * step * (lag + band) * (lag + band) / 2, 1);
    }
    padded.complexForward(kernel);
    after = new double[2 * count];
    for (int j = 0; j < count; j++) {
      setPhasor(after, j, rate * step * j * j / 2, 1);
    }
  }

  /** Working space for one thread. */
  double[][] scratch() {
    return new double[][] {new double[4 * n], new double[kernel.length]};
  }

  /** Replaces two real lines at once, carried as the parts of one complex line. */
  void resample(double[] a, double[] b, double[][] scratch) {
    double[] spectrum = scratch[0];
    double[] work = scratch[1];
    for (int i = 0; i < 2 * n; i++) {
      spectrum[2 * i] = a[DoubleVolume.mirror(i, n)];
      spectrum[2 * i + 1] = b[DoubleVolume.mirror(i, n)];
    }
    period.complexForward(spectrum);
    Arrays.fill(work, 0);
    System.arraycopy(spectrum, 4 * n - 2 * band, work, 0, 2 * band);
    System.arraycopy(spectrum, 0, work, 2 * band, 2 * band + 2);
    multiply(work, before);
    padded.complexForward(work);
    multiply(work, kernel);
    padded.complexInverse(work, true);
    multiply(work, after);
    for (int j = 0; j < count; j++) {
      a[j] = work[2 * j];
      b[j] = work[2 * j + 1];
    }
  }

  private static void setPhasor(double[] parts, int index, double phase, double modulus) {
    parts[2 * index] = modulus * Math.cos(phase);
    parts[2 * index + 1] = modulus * Math.sin(phase);
  }

  private static void multiply(double[] parts, double[] factors) {
    for (int i = 0; i < factors.length; i += 2) {
      double re = parts[i];
      parts[i] = re * factors[i] - parts[i + 1] * factors[i + 1];
      parts[i + 1] = re * factors[i + 1] + parts[i + 1] * factors[i];
    }
  }
}
