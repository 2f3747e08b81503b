package org.isophase.image.internal.resample;

import java.util.function.Supplier;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Reads a linear or cubic B-spline, after Unser, Aldroubi and Eden (1993). */
public final class BSplineReader implements PointReader {
  private static final double POLE = Math.sqrt(3) - 2;

  /** The pole's power at this distance is below the precision of a double. */
  private static final int HORIZON = 28;

  private static final int TAPS = 4;

  private final Shape shape;
  private final double[] coefficients;
  private final boolean cubic;
  private final int refinement;
  private final int[] counts = new int[Sampling.STRIDE];
  private final int[] offsets = new int[TAPS * Sampling.STRIDE];
  private final double[] weights = new double[TAPS * Sampling.STRIDE];

  private BSplineReader(DoubleVolume coefficients, boolean cubic, int refinement) {
    this.shape = coefficients.shape();
    this.coefficients = coefficients.values();
    this.cubic = cubic;
    this.refinement = refinement;
  }

  /** Readers that interpolate linearly. */
  public static Supplier<PointReader> linear(DoubleVolume volume) {
    return () -> new BSplineReader(volume, false, 1);
  }

  /**
   * Turns the volume into coefficients, in place. It has {@code refinement} samples for each source
   * voxel along an axis.
   */
  public static Supplier<PointReader> cubic(DoubleVolume volume, int refinement, Workers workers) {
    for (int a = 0; a < volume.shape().rank(); a++) {
      int axis = a;
      int n = volume.shape().length(axis);
      workers.forRanges(
          volume.shape().lines(axis),
          n,
          (from, to) -> {
            double[] line = new double[n];
            for (int i = from; n > 1 && i < to; i++) {
              volume.readLine(axis, i, line);
              prefilter(line);
              volume.writeLine(axis, i, line);
            }
          });
    }
    return () -> new BSplineReader(volume, true, refinement);
  }

  private static void prefilter(double[] line) {
    int n = line.length;
    double causal = 0;
    for (int k = HORIZON; k >= 0; k--) {
      causal = line[DoubleVolume.mirror(-k, n)] + POLE * causal;
    }
    line[0] = causal;
    for (int i = 1; i < n; i++) {
      line[i] += POLE * line[i - 1];
    }
    line[n - 1] *= 6 * POLE / (POLE - 1);
    for (int i = n - 2; i >= 0; i--) {
      line[i] = POLE * (line[i + 1] - 6 * line[i]);
    }
  }

  @Override
  public double read(double[] indices, int at) {
    for (int axis = 0, stride = 1; axis < Sampling.STRIDE; stride *= shape.length(axis), axis++) {
      place(axis, (indices[at + axis] + 0.5) * refinement - 0.5, stride);
    }
    double sum = 0;
    for (int t = 3 * TAPS; t < 3 * TAPS + counts[3]; t++) {
      for (int z = 2 * TAPS; z < 2 * TAPS + counts[2]; z++) {
        for (int y = TAPS; y < TAPS + counts[1]; y++) {
          sum += weights[t] * weights[z] * weights[y] * row(offsets[t] + offsets[z] + offsets[y]);
        }
      }
    }
    return sum;
  }

  private double row(int start) {
    double sum = weights[0] * coefficients[start + offsets[0]];
    if (counts[0] > 1) {
      sum += weights[1] * coefficients[start + offsets[1]];
    }
    if (counts[0] > 2) {
      sum +=
          weights[2] * coefficients[start + offsets[2]]
              + weights[3] * coefficients[start + offsets[3]];
    }
    return sum;
  }

  private void place(int axis, double position, int stride) {
    int n = shape.length(axis);
    int tap = TAPS * axis;
    int first = (int) Math.floor(position + LinearResampling.SNAP);
    double t = position - first;
    if (n == 1 || !cubic && t <= LinearResampling.SNAP) {
      counts[axis] = 1;
      weights[tap] = 1;
    } else if (cubic) {
      double s = 1 - t;
      first--;
      counts[axis] = TAPS;
      weights[tap] = s * s * s / 6;
      weights[tap + 1] = 2.0 / 3 - t * t * (1 - t / 2);
      weights[tap + 2] = 2.0 / 3 - s * s * (1 - s / 2);
      weights[tap + 3] = t * t * t / 6;
    } else {
      counts[axis] = 2;
      weights[tap] = 1 - t;
      weights[tap + 1] = t;
    }
    for (int k = 0; k < counts[axis]; k++) {
      offsets[tap + k] = DoubleVolume.mirror(first + k, n) * stride;
    }
  }
}
