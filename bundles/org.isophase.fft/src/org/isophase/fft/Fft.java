package org.isophase.fft;

import java.util.Arrays;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * X[k] = Σ x[n]·exp(−2πi·k·n/N) along every axis. Inverse transforms divide by the number of
 * elements. Frequency 0 comes first unless a method says otherwise, and inputs are never changed.
 */
public final class Fft {
  private Fft() {}

  /**
   * The least length of at least {@code length} with no prime factor above 5. Other lengths work,
   * more slowly.
   */
  public static int fastLength(int length) {
    for (int candidate = Math.max(1, length); ; candidate++) {
      int rest = candidate;
      for (int factor = 2; factor <= 5; factor++) {
        while (rest % factor == 0) {
          rest /= factor;
        }
      }
      if (rest == 1) {
        return candidate;
      }
    }
  }

  /** The least shape that holds the given one and has a {@link #fastLength} along every axis. */
  public static Shape fastShape(Shape shape) {
    int[] lengths = shape.lengths();
    Arrays.setAll(lengths, axis -> fastLength(lengths[axis]));
    return Shape.of(lengths);
  }

  /**
   * The signed frequency, or lag, that an index of a periodic axis stands for: from −N/2 to below
   * N/2.
   */
  public static int signed(int index, int length) {
    return index < (length + 1) / 2 ? index : index - length;
  }

  /** The spectrum of complex data. */
  public static ComplexTensor forward(ComplexTensor signal, Workers workers) {
    return alongAxes(copy(signal), 0, false, workers);
  }

  /** Undoes {@link #forward}. */
  public static ComplexTensor inverse(ComplexTensor spectrum, Workers workers) {
    return alongAxes(copy(spectrum), 0, true, workers);
  }

  /**
   * The half spectrum of real data: the first axis keeps the frequencies 0 to N/2, and the others
   * follow by symmetry.
   */
  public static ComplexTensor forwardReal(RealTensor signal, Workers workers) {
    return alongAxes(
        RealRows.forward(signal, signal.shape().length(0) / 2 + 1, workers), 1, false, workers);
  }

  /**
   * Undoes {@link #forwardReal}.
   *
   * @param length of the signal's first axis, which the half spectrum leaves open between even and
   *     odd
   */
  public static RealTensor inverseReal(ComplexTensor halfSpectrum, int length, Workers workers) {
    if (halfSpectrum.shape().length(0) != length / 2 + 1) {
      throw new IllegalArgumentException(
          halfSpectrum.shape() + " is no half spectrum of rows of length " + length);
    }
    return RealRows.inverse(alongAxes(copy(halfSpectrum), 1, true, workers), length, workers);
  }

  /**
   * The frequencies from −r to r of real data, with frequency 0 in the middle. The others are
   * dropped after each axis, which saves most of the work.
   *
   * @param radii r for each axis; 2r + 1 must not exceed the axis's length
   */
  public static ComplexTensor centralBlock(RealTensor signal, int[] radii, Workers workers) {
    Shape shape = signal.shape();
    for (int axis = 0; axis < shape.rank(); axis++) {
      if (radii[axis] < 0 || 2 * radii[axis] >= shape.length(axis)) {
        throw new IllegalArgumentException(
            "Radii " + Arrays.toString(radii) + " do not fit " + shape);
      }
    }
    ComplexTensor half = RealRows.forward(signal, radii[0] + 1, workers);
    for (int axis = 1; axis < shape.rank(); axis++) {
      alongAxis(half, axis, false, workers);
      half = centred(half, axis, radii[axis]);
    }
    return mirrored(half);
  }

  private static ComplexTensor copy(ComplexTensor tensor) {
    return new ComplexTensor(tensor.shape(), tensor.values().clone());
  }

  private static ComplexTensor alongAxes(
      ComplexTensor data, int firstAxis, boolean inverse, Workers workers) {
    for (int axis = firstAxis; axis < data.shape().rank(); axis++) {
      alongAxis(data, axis, inverse, workers);
    }
    return data;
  }

  /** In place. The inverse is the forward transform with its frequencies in reverse. */
  private static void alongAxis(ComplexTensor data, int axis, boolean inverse, Workers workers) {
    int n = data.shape().length(axis);
    int stride = data.shape().stride(axis);
    int lines = data.shape().lines(axis);
    int lanes = LineBatch.lanes(n, lines);
    float[] values = data.values();
    workers.forRanges(
        n == 1 ? 0 : Math.ceilDiv(lines, lanes),
        2 * n * lanes,
        (from, to) -> {
          var batch = new LineBatch(n, lanes);
          for (int first = from * lanes; first < Math.min(lines, to * lanes); first += lanes) {
            int[] starts = new int[Math.min(lanes, lines - first)];
            for (int lane = 0; lane < starts.length; lane++) {
              starts[lane] = 2 * ((first + lane) / stride * stride * n + (first + lane) % stride);
            }
            for (int k = 0; k < n; k++) {
              gather(values, starts, 2 * k * stride, batch.real[k], batch.imaginary[k]);
            }
            batch.forward();
            for (int k = 0; k < n; k++) {
              int at = inverse ? (n - k) % n : k;
              scatter(
                  batch.real[at],
                  batch.imaginary[at],
                  inverse ? 1f / n : 1,
                  values,
                  starts,
                  2 * k * stride);
            }
          }
        });
  }

  private static void gather(float[] in, int[] starts, int offset, float[] re, float[] im) {
    for (int lane = 0; lane < starts.length; lane++) {
      int at = starts[lane] + offset;
      re[lane] = in[at];
      im[lane] = in[at + 1];
    }
  }

  private static void scatter(
      float[] re, float[] im, float scale, float[] out, int[] starts, int offset) {
    for (int lane = 0; lane < starts.length; lane++) {
      int at = starts[lane] + offset;
      out[at] = scale * re[lane];
      out[at + 1] = scale * im[lane];
    }
  }

  private static ComplexTensor centred(ComplexTensor spectrum, int axis, int radius) {
    int n = spectrum.shape().length(axis);
    int run = 2 * spectrum.shape().stride(axis);
    ComplexTensor block = ComplexTensor.zeros(spectrum.shape().withLength(axis, 2 * radius + 1));
    for (int from = 0, to = 0;
        to < block.values().length;
        from += n * run, to += (2 * radius + 1) * run) {
      System.arraycopy(
          spectrum.values(), from + (n - radius) * run, block.values(), to, radius * run);
      System.arraycopy(
          spectrum.values(), from, block.values(), to + radius * run, (radius + 1) * run);
    }
    return block;
  }

  /**
   * Adds the first axis's negative frequencies. In a centred block, −k lies as far from the end as
   * k from the start.
   */
  private static ComplexTensor mirrored(ComplexTensor half) {
    int kept = half.shape().length(0);
    ComplexTensor block = ComplexTensor.zeros(half.shape().withLength(0, 2 * kept - 1));
    float[] out = block.values();
    for (int row = 0; row < half.shape().lines(0); row++) {
      int to = 2 * (row * (2 * kept - 1) + kept - 1);
      System.arraycopy(half.values(), 2 * row * kept, out, to, 2 * kept);
      for (int k = 2; k < 2 * kept; k += 2) {
        out[out.length - 2 - to - k] = half.values()[2 * row * kept + k];
        out[out.length - 1 - to - k] = -half.values()[2 * row * kept + k + 1];
      }
    }
    return block;
  }
}
