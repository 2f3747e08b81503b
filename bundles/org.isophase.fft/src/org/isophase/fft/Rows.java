package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Transforms along the first axis, whose lines must be transposed into a {@link LineBatch} and out
 * of it. That costs more than the arithmetic, so the change between {@link Planes} and a tensor's
 * interleaved parts is made on the same way.
 */
final class Rows {
  private Rows() {}

  /** All frequencies of each row. */
  static ComplexTensor forward(Planes in, Workers workers) {
    int n = in.shape().length(0);
    ComplexTensor spectrum = ComplexTensor.zeros(in.shape());
    forward(
        in,
        workers,
        (batch, lane, rows) -> {
          Four own = rows.times(2 * n);
          own.write(batch.real, lane, 0, n, spectrum.values(), 0, 2, 1);
          own.write(batch.imaginary, lane, 0, n, spectrum.values(), 1, 2, 1);
        });
    return spectrum;
  }

  /**
   * Finishes the half spectrum of a real signal from that half along the last axis. The high
   * frequencies of a row are the conjugates of the low ones of the opposite row.
   */
  static ComplexTensor forwardHalf(Planes in, Shape signal, Workers workers) {
    int n = signal.length(0);
    int kept = n / 2 + 1;
    int known = in.shape().lines(0);
    ComplexTensor spectrum = ComplexTensor.zeros(signal.withLength(0, kept));
    float[] out = spectrum.values();
    forward(
        in,
        workers,
        (batch, lane, rows) -> {
          // Where the opposite row has its own turn, this goes to the row itself and is
          // overwritten.
          Four across = rows.opposite(signal, known).times(2 * kept);
          across.write(batch.real, lane, 0, 1, out, 0, 2, 1);
          across.write(batch.imaginary, lane, 0, 1, out, 1, 2, -1);
          across.write(batch.real, lane, n - kept + 1, n, out, 2 * kept - 2, -2, 1);
          across.write(batch.imaginary, lane, n - kept + 1, n, out, 2 * kept - 1, -2, -1);
          Four own = rows.times(2 * kept);
          own.write(batch.real, lane, 0, kept, out, 0, 2, 1);
          own.write(batch.imaginary, lane, 0, kept, out, 1, 2, 1);
        });
    return spectrum;
  }

  /** Undoes {@link #forward}, and divides by the number of elements. */
  static Planes inverse(ComplexTensor spectrum, Workers workers) {
    int n = spectrum.shape().length(0);
    float scale = 1f / spectrum.shape().size();
    return inverse(
        spectrum.shape(),
        workers,
        (batch, lane, rows) -> {
          Four own = rows.times(2 * n);
          own.read(batch.imaginary, lane, 0, n, spectrum.values(), 0, 2, scale);
          own.read(batch.real, lane, 0, n, spectrum.values(), 1, 2, scale);
        });
  }

  /** Undoes {@link #forwardHalf}, and divides by the number of the signal's elements. */
  static Planes inverseHalf(ComplexTensor spectrum, Shape signal, Workers workers) {
    int n = signal.length(0);
    int kept = n / 2 + 1;
    int last = signal.rank() - 1;
    float scale = 1f / signal.size();
    float[] in = spectrum.values();
    return inverse(
        signal.withLength(last, signal.length(last) / 2 + 1),
        workers,
        (batch, lane, rows) -> {
          Four own = rows.times(2 * kept);
          own.read(batch.imaginary, lane, 0, kept, in, 0, 2, scale);
          own.read(batch.real, lane, 0, kept, in, 1, 2, scale);
          Four across = rows.opposite(signal, 0).times(2 * kept);
          across.read(batch.imaginary, lane, kept, n, in, 2 * (n - kept), -2, scale);
          across.read(batch.real, lane, kept, n, in, 2 * (n - kept) + 1, -2, -scale);
          // Both rows hold the frequencies that are their own opposites, and may disagree.
          for (int k = 0; k < n; k += n % 2 == 0 ? n / 2 : n) {
            across.average(batch.imaginary[k], lane, in, 2 * k, scale);
            across.average(batch.real[k], lane, in, 2 * k + 1, -scale);
          }
        });
  }

  private static void forward(Planes in, Workers workers, Transfer store) {
    int n = in.shape().length(0);
    Transfer load =
        (batch, lane, rows) -> {
          rows.times(n).read(batch.real, lane, 0, n, in.real(), 0, 1, 1);
          rows.times(n).read(batch.imaginary, lane, 0, n, in.imaginary(), 0, 1, 1);
        };
    transform(in.shape(), load, store, workers);
  }

  /** The parts are loaded in each other's places, which makes the forward transform the inverse. */
  private static Planes inverse(Shape shape, Workers workers, Transfer load) {
    int n = shape.length(0);
    Planes out = Planes.zeros(shape);
    Transfer store =
        (batch, lane, rows) -> {
          rows.times(n).write(batch.imaginary, lane, 0, n, out.real(), 0, 1, 1);
          rows.times(n).write(batch.real, lane, 0, n, out.imaginary(), 0, 1, 1);
        };
    transform(shape, load, store, workers);
    return out;
  }

  private static void transform(Shape shape, Transfer load, Transfer store, Workers workers) {
    LineBatch.forEach(
        shape.length(0),
        shape.lines(0),
        workers,
        (batch, first, count) -> {
          for (int lane = 0; lane < count; lane += LineBatch.GROUP) {
            load.move(batch, lane, Four.from(first + lane, first + count - 1));
          }
          batch.forward();
          for (int lane = 0; lane < count; lane += LineBatch.GROUP) {
            store.move(batch, lane, Four.from(first + lane, first + count - 1));
          }
        });
  }

  /** Moves four rows into or out of the lanes from {@code lane} on. */
  private interface Transfer {
    void move(LineBatch batch, int lane, Four rows);
  }

  /** The numbers of four rows, or their offsets. Four at once share the cost of a position. */
  private record Four(int a, int b, int c, int d) {
    /** Lanes that are left over repeat the last row. */
    static Four from(int first, int last) {
      return new Four(
          first, Math.min(first + 1, last), Math.min(first + 2, last), Math.min(first + 3, last));
    }

    Four times(int length) {
      return new Four(a * length, b * length, c * length, d * length);
    }

    /** The rows of the negated frequencies; a row stays if that one lies below {@code least}. */
    Four opposite(Shape shape, int least) {
      return new Four(
          opposite(a, shape, least),
          opposite(b, shape, least),
          opposite(c, shape, least),
          opposite(d, shape, least));
    }

    private static int opposite(int row, Shape shape, int least) {
      int found = 0;
      for (int axis = 1, rest = row, stride = 1; axis < shape.rank(); axis++) {
        int n = shape.length(axis);
        found += rest % n == 0 ? 0 : (n - rest % n) * stride;
        rest /= n;
        stride *= n;
      }
      return found < least ? row : found;
    }

    /** Fills some positions with every {@code step}th value of each row from an offset on. */
    void read(
        float[][] part, int lane, int from, int to, float[] in, int offset, int step, float scale) {
      for (int k = from, at = offset; k < to; k++, at += step) {
        float[] lanes = part[k];
        lanes[lane] = scale * in[a + at];
        lanes[lane + 1] = scale * in[b + at];
        lanes[lane + 2] = scale * in[c + at];
        lanes[lane + 3] = scale * in[d + at];
      }
    }

    /** The way back from {@link #read}. */
    void write(
        float[][] part, int lane, int from, int to, float[] out, int offset, int step, float sign) {
      for (int k = from, at = offset; k < to; k++, at += step) {
        float[] lanes = part[k];
        out[a + at] = sign * lanes[lane];
        out[b + at] = sign * lanes[lane + 1];
        out[c + at] = sign * lanes[lane + 2];
        out[d + at] = sign * lanes[lane + 3];
      }
    }

    void average(float[] lanes, int lane, float[] in, int at, float scale) {
      lanes[lane] = (lanes[lane] + scale * in[a + at]) / 2;
      lanes[lane + 1] = (lanes[lane + 1] + scale * in[b + at]) / 2;
      lanes[lane + 2] = (lanes[lane + 2] + scale * in[c + at]) / 2;
      lanes[lane + 3] = (lanes[lane + 3] + scale * in[d + at]) / 2;
    }
  }
}
