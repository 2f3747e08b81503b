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
    return shape.map(Fft::fastLength);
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
    Planes planes = Planes.borrowed(signal.shape());
    for (int i = 0; i < signal.values().length / 2; i++) {
      planes.real()[i] = signal.values()[2 * i];
      planes.imaginary()[i] = signal.values()[2 * i + 1];
    }
    return Rows.forward(planes.forwardBelow(signal.shape().rank(), workers), workers);
  }

  /** Undoes {@link #forward}. */
  public static ComplexTensor inverse(ComplexTensor spectrum, Workers workers) {
    Planes planes = Rows.inverse(spectrum, workers);
    planes.swapped().forwardBelow(spectrum.shape().rank(), workers);
    ComplexTensor signal = ComplexTensor.zeros(spectrum.shape());
    for (int i = 0; i < signal.values().length / 2; i++) {
      signal.values()[2 * i] = planes.real()[i];
      signal.values()[2 * i + 1] = planes.imaginary()[i];
    }
    return signal;
  }

  /**
   * The half spectrum of real data: the first axis keeps the frequencies 0 to N/2, and the others
   * follow by symmetry.
   */
  public static ComplexTensor forwardReal(RealTensor signal, Workers workers) {
    Shape shape = ofRankTwoOrMore(signal.shape());
    Planes half = allButRows(signal, shape.length(shape.rank() - 1) / 2 + 1, workers);
    return new ComplexTensor(
        signal.shape().withLength(0, shape.length(0) / 2 + 1),
        Rows.forwardHalf(half, shape, workers).values());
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
    Shape signal = halfSpectrum.shape().withLength(0, length);
    Shape shape = ofRankTwoOrMore(signal);
    int last = shape.rank() - 1;
    Planes half = Rows.inverseHalf(halfSpectrum, shape, workers);
    half.swapped().forwardBelow(last, workers);
    return new RealTensor(signal, half.toReal(shape.length(last), workers).values());
  }

  /**
   * The frequencies from −r to r of real data, with frequency 0 in the middle. The last axis's
   * others are dropped first, which saves most of the work.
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
    int last = Math.max(1, shape.rank() - 1);
    int kept = last < shape.rank() ? radii[last] + 1 : 1;
    ComplexTensor half = Rows.forward(allButRows(signal, kept, workers), workers);
    for (int axis = 0; axis < last; axis++) {
      half = centred(half, axis, radii[axis]);
    }
    return mirrored(half, Shape.of(Arrays.stream(radii).map(r -> 2 * r + 1).toArray()));
  }

  private static Shape ofRankTwoOrMore(Shape shape) {
    return shape.rank() > 1 ? shape : Shape.of(shape.size(), 1);
  }

  /** Transforms real data along all axes but the first, and keeps the last's lowest frequencies. */
  private static Planes allButRows(RealTensor signal, int kept, Workers workers) {
    Shape shape = ofRankTwoOrMore(signal.shape());
    return Planes.ofReal(new RealTensor(shape, signal.values()), kept, workers)
        .forwardBelow(shape.rank() - 1, workers);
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
   * Adds the last axis's negative frequencies. In a centred block, −k lies as far from the end as k
   * from the start.
   */
  private static ComplexTensor mirrored(ComplexTensor half, Shape shape) {
    ComplexTensor block = ComplexTensor.zeros(shape);
    float[] out = block.values();
    System.arraycopy(
        half.values(), 0, out, out.length - half.values().length, half.values().length);
    for (int i = 0; i + 2 < out.length / 2 + 1; i += 2) {
      out[i] = out[out.length - 2 - i];
      out[i + 1] = -out[out.length - 1 - i];
    }
    return block;
  }
}
