package org.isophase.tensor.band;

import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;

/**
 * A banded linear map of every line along an axis: each output weighs a few evenly spaced inputs.
 *
 * @param plainFrom the outputs from here up to {@code plainTo} are one plain convolution, which is
 *     quicker
 */
public record BandMatrix(int[] first, int[] step, float[][] weights, int plainFrom, int plainTo) {
  /** Maps every line along an axis. */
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
                step[j] * stride,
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
      Kernels.combine(
          in,
          from + first[plainFrom],
          1,
          weights[plainFrom],
          out,
          to + plainFrom,
          plainTo - plainFrom);
    }
    weigh(in, from, out, to, plainTo, first.length);
  }

  private void weigh(float[] in, int from, float[] out, int to, int begin, int end) {
    for (int j = begin; j < end; j++) {
      float[] taps = weights[j];
      int gap = step[j];
      float sum = 0;
      for (int k = 0, at = from + first[j]; k < taps.length; k++, at += gap) {
        sum += taps[k] * in[at];
      }
      out[to + j] = sum;
    }
  }
}
