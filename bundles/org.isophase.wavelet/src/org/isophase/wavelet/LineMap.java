package org.isophase.wavelet;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;

/**
 * A banded linear map of every line along an axis: each output weighs a few evenly spaced inputs.
 */
record LineMap(int[] first, int[] step, float[][] weights) {
  /** Collects weights in any order. */
  static final class Builder {
    private final List<TreeMap<Integer, Double>> rows;

    Builder(int outputs) {
      rows = Stream.generate(TreeMap<Integer, Double>::new).limit(outputs).toList();
    }

    void add(int output, int input, double weight) {
      rows.get(output).merge(input, weight, Double::sum);
    }

    LineMap build() {
      var map = new LineMap(new int[rows.size()], new int[rows.size()], new float[rows.size()][]);
      for (int i = 0; i < rows.size(); i++) {
        int first = rows.get(i).firstKey();
        int step =
            rows.get(i).keySet().stream().allMatch(input -> (input - first) % 2 == 0) ? 2 : 1;
        float[] weights = new float[(rows.get(i).lastKey() - first) / step + 1];
        rows.get(i)
            .forEach((input, weight) -> weights[(input - first) / step] = weight.floatValue());
        map.first[i] = first;
        map.step[i] = step;
        map.weights[i] = weights;
      }
      return map;
    }
  }

  RealTensor apply(RealTensor in, int axis, Workers workers) {
    int n = in.shape().length(axis);
    int count = first.length;
    int stride = in.shape().stride(axis);
    RealTensor out = RealTensor.zeros(in.shape().withLength(axis, count));
    if (axis == 0) {
      workers.forRanges(
          in.shape().lines(0),
          4 * n,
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
    for (int j = 0; j < first.length; j++) {
      float sum = 0;
      int at = from + first[j];
      for (float weight : weights[j]) {
        sum += weight * in[at];
        at += step[j];
      }
      out[to + j] = sum;
    }
  }
}
