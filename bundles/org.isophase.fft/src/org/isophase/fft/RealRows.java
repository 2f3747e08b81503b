package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;
import org.jtransforms.fft.FloatFFT_1D;

/** Transforms real rows two at a time, as the real and imaginary parts of one complex row. */
final class RealRows {
  private RealRows() {}

  /** The lowest {@code kept} frequencies of each row. */
  static ComplexTensor forward(RealTensor signal, int kept, Workers workers) {
    int n = signal.shape().length(0);
    int rows = signal.shape().lines(0);
    ComplexTensor spectrum = ComplexTensor.zeros(signal.shape().withLength(0, kept));
    FloatFFT_1D plan = Fft.plan(n);
    workers.forRanges(
        (rows + 1) / 2,
        4 * n,
        (from, to) -> {
          float[] line = new float[2 * n];
          for (int pair = from; pair < to; pair++) {
            // An odd last row is paired with itself.
            int second = Math.min(2 * pair + 1, rows - 1);
            interleave(signal.values(), 2 * pair * n, second * n, line);
            plan.complexForward(line, 0);
            separate(line, spectrum.values(), 4 * pair * kept, 2 * second * kept, kept);
          }
        });
    return spectrum;
  }

  static RealTensor inverse(ComplexTensor spectrum, int n, Workers workers) {
    int kept = spectrum.shape().length(0);
    int rows = spectrum.shape().lines(0);
    RealTensor signal = RealTensor.zeros(spectrum.shape().withLength(0, n));
    FloatFFT_1D plan = Fft.plan(n);
    workers.forRanges(
        (rows + 1) / 2,
        4 * n,
        (from, to) -> {
          float[] line = new float[2 * n];
          for (int pair = from; pair < to; pair++) {
            int second = Math.min(2 * pair + 1, rows - 1);
            mergeConjugated(spectrum.values(), 4 * pair * kept, 2 * second * kept, kept, line);
            plan.complexForward(line, 0);
            splitConjugated(line, signal.values(), 2 * pair * n, second * n);
          }
        });
    return signal;
  }

  private static void interleave(float[] in, int a, int b, float[] line) {
    for (int i = 0; i < line.length / 2; i++) {
      line[2 * i] = in[a + i];
      line[2 * i + 1] = in[b + i];
    }
  }

  /** From Z = A + iB: A is the Hermitian part of Z, and iB the rest. */
  private static void separate(float[] line, float[] out, int a, int b, int kept) {
    for (int k = 0; k < 2 * kept; k += 2) {
      int opposite = k == 0 ? 0 : line.length - k;
      out[b + k] = (line[k + 1] + line[opposite + 1]) / 2;
      out[b + k + 1] = (line[opposite] - line[k]) / 2;
      out[a + k] = (line[k] + line[opposite]) / 2;
      out[a + k + 1] = (line[k + 1] - line[opposite + 1]) / 2;
    }
  }

  /** Writes the conjugate of A + iB over all frequencies. */
  private static void mergeConjugated(float[] in, int a, int b, int kept, float[] line) {
    for (int k = 0; k < 2 * kept; k += 2) {
      int opposite = k == 0 ? 0 : line.length - k;
      // A frequency that is its own opposite must be real, or it would leak into the other row.
      float imaginaryA = k == opposite ? 0 : in[a + k + 1];
      float imaginaryB = k == opposite ? 0 : in[b + k + 1];
      line[opposite] = in[a + k] + imaginaryB;
      line[opposite + 1] = imaginaryA - in[b + k];
      line[k] = in[a + k] - imaginaryB;
      line[k + 1] = -imaginaryA - in[b + k];
    }
  }

  private static void splitConjugated(float[] line, float[] out, int a, int b) {
    int n = line.length / 2;
    float scale = 1f / n;
    for (int i = 0; i < n; i++) {
      out[b + i] = -line[2 * i + 1] * scale;
      out[a + i] = line[2 * i] * scale;
    }
  }
}
