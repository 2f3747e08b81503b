package org.isophase.tensor.band;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A banded linear map of every line along an axis: each output weighs a few evenly spaced inputs.
 *
 * @param plainFrom the outputs from here up to {@code plainTo} are one plain convolution, which is
 *     quicker
 */
public record BandMatrix(int[] first, int[] step, float[][] weights, int plainFrom, int plainTo) {
  /** Fewer slices than this cannot keep the threads busy. */
  private static final int FEW_SLICES = 4;

  /** Leaves lines of length {@code n} as they are. */
  public static BandMatrix identity(int n) {
    int[] step = new int[n];
    float[][] weights = new float[n][];
    Arrays.fill(step, 1);
    Arrays.fill(weights, new float[] {1});
    return new BandMatrix(IntStream.range(0, n).toArray(), step, weights, 0, n);
  }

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
            combine(
                run % count,
                in.values(),
                run / count * n * stride,
                stride,
                out.values(),
                run * stride);
          }
        });
    return out;
  }

  /**
   * Maps every axis by a matrix of its own, the last first. Each slice goes through the others
   * while it is in the cache, so nothing large lies between input and output.
   */
  public static RealTensor applyAll(List<BandMatrix> byAxis, RealTensor in, Workers workers) {
    int last = byAxis.size() - 1;
    int count = byAxis.getLast().first.length;
    if (last == 0 || count < FEW_SLICES) {
      RealTensor tensor = in;
      for (int axis = last; axis >= 0; axis--) {
        tensor = byAxis.get(axis).apply(tensor, axis, workers);
      }
      return tensor;
    }
    RealTensor out =
        RealTensor.zeros(Shape.of(byAxis.stream().mapToInt(map -> map.first.length).toArray()));
    // Each task needs a slice of its own to work in, so they are few.
    int tasks = Math.clamp(in.shape().size() >> 15, 1, Math.min(count, 6 * workers.threads()));
    workers.forEach(
        tasks,
        task -> {
          float[][] slices = new float[last + 1][];
          Arrays.setAll(slices, axis -> new float[in.shape().stride(axis)]);
          for (int j = (int) ((long) task * count / tasks); j < (task + 1L) * count / tasks; j++) {
            workers.checkCancelled();
            slice(byAxis, last, j, in.values(), slices, out, 0);
          }
        });
    return out;
  }

  private static void slice(
      List<BandMatrix> byAxis,
      int axis,
      int j,
      float[] in,
      float[][] slices,
      RealTensor out,
      int start) {
    BandMatrix map = byAxis.get(axis);
    float[] slice = slices[axis];
    int stride = slice.length;
    int to = start + j * out.shape().stride(axis);
    if (axis == 1 && byAxis.getFirst().isIdentity()) {
      map.combine(j, in, 0, stride, out.values(), to);
      return;
    }
    map.combine(j, in, 0, stride, slice, 0);
    if (axis == 1) {
      byAxis.getFirst().row(slice, 0, out.values(), to);
      return;
    }
    for (int k = 0; k < out.shape().length(axis - 1); k++) {
      slice(byAxis, axis - 1, k, slice, slices, out, to);
    }
  }

  private boolean isIdentity() {
    return plainFrom == 0
        && plainTo == first.length
        && first[0] == 0
        && weights[0].length == 1
        && weights[0][0] == 1;
  }

  /** One output of so many lines side by side. */
  private void combine(int j, float[] in, int from, int lines, float[] out, int to) {
    Kernels.combine(in, from + first[j] * lines, step[j] * lines, weights[j], out, to, lines);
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
