package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RowTransposer;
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
        (batch, first, count) ->
            store(
                paired(batch.real, batch.imaginary, 1, n),
                spectrum.values(),
                starts(first, count, 2 * n),
                1));
    return spectrum;
  }

  /**
   * Finishes the half spectrum of a real signal from that half along the last axis. The high
   * frequencies of a row are the conjugates of the low ones of the opposite row.
   */
  static ComplexTensor forwardHalf(Planes in, Shape signal, Workers workers) {
    int kept = signal.length(0) / 2 + 1;
    int known = in.shape().lines(0);
    ComplexTensor spectrum = ComplexTensor.zeros(signal.withLength(0, kept));
    float[] out = spectrum.values();
    forward(
        in,
        workers,
        (batch, first, count) -> {
          // Where the opposite row has its own turn, this goes to the row itself and is
          // overwritten.
          store(
              paired(batch.real, batch.imaginary, -1, kept),
              out,
              opposites(first, count, 2 * kept, signal, known),
              -1);
          store(
              paired(batch.real, batch.imaginary, 1, kept), out, starts(first, count, 2 * kept), 1);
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
        (batch, first, count) ->
            load(
                paired(batch.imaginary, batch.real, 1, n),
                spectrum.values(),
                starts(first, count, 2 * n),
                scale,
                1));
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
        (batch, first, count) -> {
          int[] across = opposites(first, count, 2 * kept, signal, 0);
          load(paired(batch.imaginary, batch.real, -1, kept), in, across, scale, -1);
          load(
              paired(batch.imaginary, batch.real, 1, kept),
              in,
              starts(first, count, 2 * kept),
              scale,
              1);
          // Both rows hold the frequencies that are their own opposites, and may disagree.
          for (int k = 0; k < n; k += n % 2 == 0 ? n / 2 : n) {
            average(batch.imaginary[k], in, across, 2 * k, scale);
            average(batch.real[k], in, across, 2 * k + 1, -scale);
          }
        });
  }

  private static void forward(Planes in, Workers workers, LineBatch.Task store) {
    int n = in.shape().length(0);
    LineBatch.forEach(
        n,
        in.shape().lines(0),
        workers,
        (batch, first, count) -> {
          int[] rows = starts(first, count, n);
          load(batch.real, in.real(), rows, 1, 1);
          load(batch.imaginary, in.imaginary(), rows, 1, 1);
          batch.forward();
          store.run(batch, first, count);
        });
  }

  /** The parts are loaded in each other's places, which makes the forward transform the inverse. */
  private static Planes inverse(Shape shape, Workers workers, LineBatch.Task load) {
    int n = shape.length(0);
    Planes out = Planes.borrowed(shape);
    LineBatch.forEach(
        n,
        shape.lines(0),
        workers,
        (batch, first, count) -> {
          load.run(batch, first, count);
          batch.forward();
          int[] rows = starts(first, count, n);
          store(batch.imaginary, out.real(), rows, 1);
          store(batch.real, out.imaginary(), rows, 1);
        });
    return out;
  }

  /** Both parts of so many frequencies in turn: from 0 upwards, or downwards for a step of -1. */
  private static float[][] paired(float[][] even, float[][] odd, int step, int count) {
    float[][] columns = new float[2 * count][];
    for (int k = 0; k < count; k++) {
      int frequency = k > 0 && step < 0 ? even.length - k : k;
      columns[2 * k] = even[frequency];
      columns[2 * k + 1] = odd[frequency];
    }
    return columns;
  }

  /** The offset of each lane's row. Lanes that are left over in a group repeat the last row. */
  private static int[] starts(int first, int count, int length) {
    int[] starts = new int[LineBatch.GROUP * Math.ceilDiv(count, LineBatch.GROUP)];
    for (int lane = 0; lane < starts.length; lane++) {
      starts[lane] = (first + Math.min(lane, count - 1)) * length;
    }
    return starts;
  }

  /** The same for the negated frequencies; a row stays if that one lies below {@code least}. */
  private static int[] opposites(int first, int count, int length, Shape shape, int least) {
    int[] starts = starts(first, count, 1);
    int height = shape.length(1);
    int slice = -1;
    int mirror = 0;
    for (int lane = 0; lane < starts.length; lane++) {
      int row = starts[lane];
      if (slice < 0 || row >= slice + height) {
        slice = row - row % height;
        mirror = opposite(slice, shape);
      }
      int found = row == slice ? mirror : mirror + height - (row - slice);
      starts[lane] = (found < least ? row : found) * length;
    }
    return starts;
  }

  private static int opposite(int row, Shape shape) {
    int found = 0;
    for (int axis = 1, rest = row, stride = 1; axis < shape.rank(); axis++) {
      int n = shape.length(axis);
      found += rest % n == 0 ? 0 : (n - rest % n) * stride;
      rest /= n;
      stride *= n;
    }
    return found;
  }

  /** The odd columns are also multiplied by a sign. */
  private static void load(float[][] columns, float[] in, int[] starts, float scale, int sign) {
    new RowTransposer(in, starts, scale, sign * scale).toColumns(columns);
  }

  private static void store(float[][] columns, float[] out, int[] starts, int sign) {
    new RowTransposer(out, starts, 1, sign).fromColumns(columns);
  }

  private static void average(float[] lanes, float[] in, int[] starts, int at, float scale) {
    for (int lane = 0; lane < starts.length; lane++) {
      lanes[lane] = (lanes[lane] + scale * in[starts[lane] + at]) / 2;
    }
  }
}
