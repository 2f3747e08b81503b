package org.isophase.fft;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * X[k] = Σ x[n]·exp(−2πi·k·n/N) along every axis. Inverse transforms divide by the number of
 * elements. Frequency 0 comes first unless a method says otherwise, and inputs are never changed.
 */
public final class Fft {
  /** Lines gathered at once from a strided axis, so that whole cache lines are used. */
  private static final int BATCH = 8;

  private static final int MAX_PLANS = 1024;
  private static final Map<Integer, FloatFFT_1D> PLANS = new ConcurrentHashMap<>();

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

  static FloatFFT_1D plan(int length) {
    if (PLANS.size() > MAX_PLANS) {
      PLANS.clear();
    }
    return PLANS.computeIfAbsent(length, n -> new FloatFFT_1D(n));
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

  /**
   * In place. The inverse is the forward transform between two conjugations: half the code for the
   * JIT compiler.
   */
  private static void alongAxis(ComplexTensor data, int axis, boolean inverse, Workers workers) {
    int n = data.shape().length(axis);
    int stride = data.shape().stride(axis);
    int batches = Math.ceilDiv(stride, BATCH);
    float[] values = data.values();
    FloatFFT_1D plan = plan(n);
    float sign = inverse ? -1 : 1;
    float scale = inverse ? 1f / n : 1;
    workers.forRanges(
        data.shape().lines(axis) / stride * batches,
        2 * n * BATCH,
        (from, to) -> {
          float[] lines = new float[2 * n * BATCH];
          for (int batch = from; batch < to; batch++) {
            int first = batch % batches * BATCH;
            int start = 2 * (batch / batches * stride * n + first);
            int count = Math.min(BATCH, stride - first);
            for (int line = 0; line < count; line++) {
              copyLine(values, start + 2 * line, 2 * stride, lines, 2 * n * line, 2, n, 1, sign);
              plan.complexForward(lines, 2 * n * line);
            }
            for (int line = 0; line < count; line++) {
              copyLine(
                  lines,
                  2 * n * line,
                  2,
                  values,
                  start + 2 * line,
                  2 * stride,
                  n,
                  scale,
                  sign * scale);
            }
          }
        });
  }

  private static void copyLine(
      float[] in,
      int from,
      int inStep,
      float[] out,
      int to,
      int outStep,
      int n,
      float realScale,
      float imaginaryScale) {
    for (int i = 0; i < n; i++) {
      out[to + i * outStep] = realScale * in[from + i * inStep];
      out[to + i * outStep + 1] = imaginaryScale * in[from + i * inStep + 1];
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
      copyLine(half.values(), 2 * row * kept + 2, 2, out, out.length - 4 - to, -2, kept - 1, 1, -1);
    }
    return block;
  }
}
