package org.isophase.fft;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Complex values whose parts lie apart. Along every axis but the first, neighbouring lines then
 * enter a {@link LineBatch} by a plain copy.
 */
record Planes(Shape shape, float[] real, float[] imaginary) {
  /**
   * Fresh memory costs more than a pass over it, so a thread's last planes serve until collected.
   */
  private static final ThreadLocal<WeakReference<Planes>> LAST =
      ThreadLocal.withInitial(
          () -> new WeakReference<>(new Planes(Shape.of(1), new float[1], new float[1])));

  /**
   * Planes with any content, and perhaps room to spare. They last until this thread's next call.
   */
  static Planes borrowed(Shape shape) {
    Planes planes =
        LAST.get().get() instanceof Planes last && last.real.length >= shape.size()
            ? new Planes(shape, last.real, last.imaginary)
            : new Planes(shape, new float[shape.size()], new float[shape.size()]);
    LAST.set(new WeakReference<>(planes));
    return planes;
  }

  /**
   * The lowest frequencies of real data along its last axis. Two lines go through as the real and
   * imaginary parts of one.
   */
  static Planes ofReal(RealTensor signal, int kept, Workers workers) {
    int last = signal.shape().rank() - 1;
    int n = signal.shape().length(last);
    int lines = signal.shape().stride(last);
    Planes half = borrowed(signal.shape().withLength(last, kept));
    LineBatch.forEach(
        n,
        Math.ceilDiv(lines, 2),
        workers,
        (batch, first, count) -> {
          var pairs = new Pairs(lines, first, count);
          for (int k = 0; k < n; k++) {
            pairs.read(signal.values(), k, batch.real[k], batch.imaginary[k]);
          }
          batch.forward();
          for (int k = 0; k < kept; k++) {
            int opposite = (n - k) % n;
            if (k == opposite) {
              pairs.clear(half.imaginary, k);
            } else {
              Butterflies.separate(batch.real, batch.imaginary, k, opposite);
              pairs.write(batch.imaginary[opposite], batch.real[opposite], half.imaginary, k);
            }
            pairs.write(batch.real[k], batch.imaginary[k], half.real, k);
          }
        });
    return half;
  }

  /** Undoes {@link #ofReal} for lines of this length, but for the division by it. */
  RealTensor toReal(int n, Workers workers) {
    int last = shape.rank() - 1;
    int lines = shape.stride(last);
    RealTensor signal = RealTensor.zeros(shape.withLength(last, n));
    LineBatch.forEach(
        n,
        Math.ceilDiv(lines, 2),
        workers,
        (batch, first, count) -> {
          var pairs = new Pairs(lines, first, count);
          for (int k = 0; k <= n / 2; k++) {
            int opposite = (n - k) % n;
            pairs.read(real, k, batch.real[k], batch.imaginary[k]);
            if (k != opposite) {
              pairs.read(imaginary, k, batch.imaginary[opposite], batch.real[opposite]);
              Butterflies.mergeReversed(batch.real, batch.imaginary, k, opposite);
            }
          }
          batch.forward();
          for (int k = 0; k < n; k++) {
            pairs.write(batch.real[k], batch.imaginary[k], signal.values(), k);
          }
        });
    return signal;
  }

  /** The same arrays in each other's roles, for which the forward transform is the inverse. */
  Planes swapped() {
    return new Planes(shape, imaginary, real);
  }

  /** Transforms in place along the axes from the second up to, but not including, {@code end}. */
  Planes forwardBelow(int end, Workers workers) {
    for (int axis = 1; axis < end; axis++) {
      int n = shape.length(axis);
      int stride = shape.stride(axis);
      LineBatch.forEach(
          n,
          n == 1 ? 0 : shape.lines(axis),
          workers,
          (batch, first, count) -> {
            exchange(batch, stride, first, count, true);
            batch.forward();
            exchange(batch, stride, first, count, false);
          });
    }
    return this;
  }

  private void exchange(LineBatch batch, int stride, int first, int count, boolean inwards) {
    int n = batch.real.length;
    int lane = 0;
    while (lane < count) {
      int line = first + lane;
      int run = Math.min(count - lane, stride - line % stride);
      int start = line / stride * stride * n + line % stride;
      exchange(real, start, stride, batch.real, lane, run, inwards);
      exchange(imaginary, start, stride, batch.imaginary, lane, run, inwards);
      lane += run;
    }
  }

  private static void exchange(
      float[] values, int start, int stride, float[][] part, int lane, int run, boolean inwards) {
    for (int k = 0; k < part.length; k++) {
      if (inwards) {
        System.arraycopy(values, start + k * stride, part[k], lane, run);
      } else {
        System.arraycopy(part[k], lane, values, start + k * stride, run);
      }
    }
  }

  /**
   * Of so many real lines, {@code count} pairs from pair {@code first} on. The very last line may
   * have no partner.
   */
  private record Pairs(int lines, int first, int count) {
    void read(float[] values, int position, float[] a, float[] b) {
      int start = position * lines + 2 * first;
      System.arraycopy(values, start, a, 0, count);
      System.arraycopy(values, start + count, b, 0, partners());
      Arrays.fill(b, partners(), count, 0);
    }

    void write(float[] a, float[] b, float[] values, int position) {
      int start = position * lines + 2 * first;
      System.arraycopy(a, 0, values, start, count);
      System.arraycopy(b, 0, values, start + count, partners());
    }

    void clear(float[] values, int position) {
      int start = position * lines + 2 * first;
      Arrays.fill(values, start, start + count + partners(), 0);
    }

    private int partners() {
      return Math.min(count, lines - 2 * first - count);
    }
  }
}
