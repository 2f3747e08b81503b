package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Transforms real rows two at a time, as the real and imaginary parts of one complex row. */
final class RealRows {
  private RealRows() {}

  /** Takes the rows from {@code first} on, two in each lane, through a batch. */
  private interface Rows {
    void transform(LineBatch batch, int first, int count);
  }

  /** The lowest {@code kept} frequencies of each row. */
  static ComplexTensor forward(RealTensor signal, int kept, Workers workers) {
    int n = signal.shape().length(0);
    ComplexTensor spectrum = ComplexTensor.zeros(signal.shape().withLength(0, kept));
    inBatches(
        signal.shape(),
        workers,
        (batch, first, count) -> {
          for (int row = 0; row < count; row++) {
            load(
                signal.values(),
                (first + row) * n,
                row % 2 == 0 ? batch.real : batch.imaginary,
                row / 2);
          }
          if (count % 2 == 1) {
            load(new float[n], 0, batch.imaginary, count / 2);
          }
          batch.forward();
          for (int row = 0; row < count; row += 2) {
            int a = 2 * (first + row) * kept;
            separate(
                batch, row / 2, spectrum.values(), a, row + 1 < count ? a + 2 * kept : a, kept);
          }
        });
    return spectrum;
  }

  static RealTensor inverse(ComplexTensor spectrum, int n, Workers workers) {
    int kept = spectrum.shape().length(0);
    RealTensor signal = RealTensor.zeros(spectrum.shape().withLength(0, n));
    inBatches(
        signal.shape(),
        workers,
        (batch, first, count) -> {
          for (int row = 0; row < count; row += 2) {
            int a = 2 * (first + row) * kept;
            mergeReversed(
                spectrum.values(), a, row + 1 < count ? a + 2 * kept : a, kept, batch, row / 2);
          }
          batch.forward();
          for (int row = 0; row < count; row++) {
            store(
                row % 2 == 0 ? batch.real : batch.imaginary,
                row / 2,
                signal.values(),
                (first + row) * n);
          }
        });
    return signal;
  }

  private static void inBatches(Shape shape, Workers workers, Rows task) {
    int n = shape.length(0);
    int rows = shape.lines(0);
    int each = 2 * LineBatch.lanes(n, (rows + 1) / 2);
    workers.forRanges(
        Math.ceilDiv(rows, each),
        2 * n * each,
        (from, to) -> {
          var batch = new LineBatch(n, each / 2);
          for (int i = from; i < to; i++) {
            task.transform(batch, i * each, Math.min(each, rows - i * each));
          }
        });
  }

  private static void load(float[] in, int start, float[][] part, int lane) {
    for (int k = 0; k < part.length; k++) {
      part[k][lane] = in[start + k];
    }
  }

  private static void store(float[][] part, int lane, float[] out, int start) {
    float scale = 1f / part.length;
    for (int k = 0; k < part.length; k++) {
      out[start + k] = scale * part[k][lane];
    }
  }

  /** From Z = A + iB: A is the Hermitian part of Z, and iB the rest. A is written last. */
  private static void separate(LineBatch batch, int lane, float[] out, int a, int b, int kept) {
    float[][] re = batch.real;
    float[][] im = batch.imaginary;
    for (int k = 0; k < kept; k++) {
      int opposite = k == 0 ? 0 : re.length - k;
      float x = re[k][lane];
      float y = im[k][lane];
      float u = re[opposite][lane];
      float v = im[opposite][lane];
      out[b + 2 * k] = (y + v) * 0.5f;
      out[b + 2 * k + 1] = (u - x) * 0.5f;
      out[a + 2 * k] = (x + u) * 0.5f;
      out[a + 2 * k + 1] = (y - v) * 0.5f;
    }
  }

  /**
   * Writes A + iB with its frequencies in reverse, of which the forward transform is the inverse.
   */
  private static void mergeReversed(float[] in, int a, int b, int kept, LineBatch batch, int lane) {
    for (int k = 0; k < kept; k++) {
      int opposite = k == 0 ? 0 : batch.real.length - k;
      // A frequency that is its own opposite must be real, or it would leak into the other row.
      float imaginaryA = k == opposite ? 0 : in[a + 2 * k + 1];
      float imaginaryB = k == opposite ? 0 : in[b + 2 * k + 1];
      batch.real[opposite][lane] = in[a + 2 * k] - imaginaryB;
      batch.imaginary[opposite][lane] = in[b + 2 * k] + imaginaryA;
      batch.real[k][lane] = in[a + 2 * k] + imaginaryB;
      batch.imaginary[k][lane] = in[b + 2 * k] - imaginaryA;
    }
  }
}
