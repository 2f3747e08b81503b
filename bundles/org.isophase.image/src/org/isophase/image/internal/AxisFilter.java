package org.isophase.image.internal;

import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;

/**
 * A Gaussian along one axis, taken at evenly spaced positions. At the ends it averages what is
 * there.
 */
public final class AxisFilter {
  private static final double REACH = 3.2;

  private final int[] first;
  private final float[][] weights;

  /** The outputs from {@code plainFrom} up to {@code plainTo} are a plain convolution. */
  private final int plainFrom;

  private final int plainTo;

  /**
   * Prepares lines of length {@code n} for the positions {@code start + j·step}, {@code j < count}.
   */
  public AxisFilter(int n, double sigma, double start, double step, int count) {
    first = new int[count];
    weights = new float[count][];
    // A reach that is a whole number but for rounding would give neighbours unequal windows.
    double reach = Math.max(1, Math.rint(1024 * REACH * sigma) / 1024);
    for (int j = 0; j < count; j++) {
      double centre = start + j * step;
      first[j] = Math.clamp((long) Math.ceil(centre - reach), 0, n - 1);
      double[] bell =
          new double[Math.clamp((long) Math.floor(centre + reach), first[j], n - 1) - first[j] + 1];
      double sum = 0;
      for (int k = 0; k < bell.length; k++) {
        double distance = (first[j] + k - centre) / sigma;
        bell[k] = Math.exp(-distance * distance / 2);
        sum += bell[k];
      }
      weights[j] = new float[bell.length];
      for (int k = 0; k < bell.length; k++) {
        weights[j][k] = (float) (bell[k] / sum);
      }
    }
    boolean plain = start == 0 && step == 1 && count == n && n > 2 * (int) reach;
    plainFrom = plain ? (int) reach : count;
    plainTo = plain ? n - (int) reach : count;
  }

  /** Filters every line along an axis. */
  public RealTensor apply(RealTensor in, int axis, Workers workers) {
    int n = in.shape().length(axis);
    int count = first.length;
    int stride = in.shape().stride(axis);
    RealTensor out = RealTensor.zeros(in.shape().withLength(axis, count));
    if (axis == 0) {
      workers.forRanges(
          in.shape().lines(0),
          2 * n,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              row(in.values(), row * n, out.values(), row * count);
            }
          });
      return out;
    }
    workers.forRanges(
        out.shape().size() / stride,
        stride,
        (from, to) -> {
          for (int run = from; run < to; run++) {
            int j = run % count;
            Kernels.combine(
                in.values(),
                (run / count * n + first[j]) * stride,
                stride,
                weights[j],
                out.values(),
                run * stride,
                stride);
          }
        });
    return out;
  }

  private void row(float[] in, int from, float[] out, int to) {
    weigh(in, from, out, to, 0, plainFrom);
    if (plainFrom < plainTo) {
      Kernels.combine(in, from, 1, weights[plainFrom], out, to + plainFrom, plainTo - plainFrom);
    }
    weigh(in, from, out, to, plainTo, first.length);
  }

  private void weigh(float[] in, int from, float[] out, int to, int begin, int end) {
    for (int j = begin; j < end; j++) {
      float[] taps = weights[j];
      int at = from + first[j];
      float sum = 0;
      for (int k = 0; k < taps.length; k++) {
        sum += taps[k] * in[at + k];
      }
      out[to + j] = sum;
    }
  }
}
