package org.isophase.tensor.band;

import java.util.ArrayList;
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

  /** Rows that are mapped together, sharing the loading of each weight. */
  private static final int ROWS = 4;

  /** With more products than this for each input, transposing rows pays. */
  private static final int MANY_TAPS = 6;

  /** Rows that are transposed together. A power of two would make them share the cache's sets. */
  private static final int ABREAST = 192;

  /** So many lines along a later axis are mapped together, and their inputs stay in the cache. */
  private static final int STRIP = 2048;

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
    return applyEach(List.of(this), in, axis, workers).getFirst();
  }

  /** Maps the lines by several matrices with as many outputs each, while they are in the cache. */
  public static List<RealTensor> applyEach(
      List<BandMatrix> maps, RealTensor in, int axis, Workers workers) {
    BandMatrix model = maps.getFirst();
    int n = in.shape().length(axis);
    int count = model.first.length;
    List<RealTensor> outs = new ArrayList<>();
    for (int k = 0; k < maps.size(); k++) {
      outs.add(RealTensor.zeros(in.shape().withLength(axis, count)));
    }
    if (axis > 0) {
      applyAcross(maps, in, axis, outs, workers);
    } else if (model.plainFrom == model.plainTo
        && count * model.weights[count / 2].length > MANY_TAPS * n) {
      applyTransposed(maps, in, outs, workers);
    } else {
      for (int k = 0; k < maps.size(); k++) {
        maps.get(k).applyToRows(in, outs.get(k), workers);
      }
    }
    return outs;
  }

  private void applyToRows(RealTensor in, RealTensor out, Workers workers) {
    int n = in.shape().length(0);
    int lines = in.shape().lines(0);
    workers.forRanges(
        Math.ceilDiv(lines, ROWS),
        2 * n * ROWS,
        (from, to) -> {
          for (int row = from * ROWS; row < Math.min(lines, to * ROWS); row += ROWS) {
            rows(
                in.values(),
                row * n,
                n,
                out.values(),
                row * first.length,
                Math.min(ROWS, lines - row));
          }
        });
  }

  /**
   * Along any axis but the first, neighbouring lines lie side by side. A strip of them is done at a
   * time.
   */
  private static void applyAcross(
      List<BandMatrix> maps, RealTensor in, int axis, List<RealTensor> outs, Workers workers) {
    int n = in.shape().length(axis);
    int count = maps.getFirst().first.length;
    int stride = in.shape().stride(axis);
    int strips = Math.ceilDiv(stride, STRIP);
    workers.forRanges(
        in.shape().lines(axis) / stride * strips * count,
        stride / strips,
        (from, to) -> {
          for (int run = from; run < to; run++) {
            int j = run % count;
            int start = run / count % strips * STRIP;
            int block = run / count / strips * stride;
            for (int k = 0; k < maps.size(); k++) {
              BandMatrix map = maps.get(k);
              Kernels.combine(
                  in.values(),
                  block * n + map.first[j] * stride + start,
                  map.step[j] * stride,
                  map.weights[j],
                  outs.get(k).values(),
                  block * count + j * stride + start,
                  Math.min(STRIP, stride - start));
            }
          }
        });
  }

  /**
   * Rows are turned into columns, a few at a time, so that the kernel works on them side by side.
   */
  private static void applyTransposed(
      List<BandMatrix> maps, RealTensor in, List<RealTensor> outs, Workers workers) {
    int n = in.shape().length(0);
    int count = maps.getFirst().first.length;
    int lines = in.shape().lines(0);
    workers.forRanges(
        Math.ceilDiv(lines, ABREAST),
        n * ABREAST / 4,
        (from, to) -> {
          float[] columns = new float[n * ABREAST];
          float[] mapped = new float[count * ABREAST];
          for (int row = from * ABREAST; row < Math.min(lines, to * ABREAST); row += ABREAST) {
            int rows = Math.min(ABREAST, lines - row);
            Kernels.transpose(in.values(), row * n, rows, n, columns, 0);
            for (int k = 0; k < maps.size(); k++) {
              for (int j = 0; j < count; j++) {
                maps.get(k).combine(j, columns, 0, rows, mapped, j * rows);
              }
              Kernels.transpose(mapped, 0, count, rows, outs.get(k).values(), row * count);
            }
          }
        });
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
          Arrays.setAll(
              slices, axis -> new float[in.shape().stride(axis) * (axis == 1 ? ROWS : 1)]);
          int from = (int) ((long) task * count / tasks);
          int to = (int) ((task + 1L) * count / tasks);
          for (int j = from; j < to; j += ROWS) {
            workers.checkCancelled();
            slices(byAxis, last, j, Math.min(to, j + ROWS), in.values(), slices, out, 0);
          }
        });
    return out;
  }

  /** Makes some of the output's slices across an axis, and all that lies within them. */
  private static void slices(
      List<BandMatrix> byAxis,
      int axis,
      int from,
      int to,
      float[] in,
      float[][] slices,
      RealTensor out,
      int start) {
    BandMatrix map = byAxis.get(axis);
    float[] slice = slices[axis];
    int stride = out.shape().stride(axis);
    if (axis > 1) {
      for (int j = from; j < to; j++) {
        map.combine(j, in, 0, slice.length, slice, 0);
        int count = out.shape().length(axis - 1);
        slices(byAxis, axis - 1, 0, count, slice, slices, out, start + j * stride);
      }
      return;
    }
    int n = slice.length / ROWS;
    boolean direct = byAxis.getFirst().isIdentity();
    for (int j = from; j < to; j += ROWS) {
      int rows = Math.min(ROWS, to - j);
      int at = start + j * stride;
      for (int row = 0; row < rows; row++) {
        map.combine(j + row, in, 0, n, direct ? out.values() : slice, (direct ? at : 0) + row * n);
      }
      if (!direct) {
        byAxis.getFirst().rows(slice, 0, n, out.values(), at, rows);
      }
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

  /** Maps up to four neighbouring rows of length {@code n}. */
  private void rows(float[] in, int from, int n, float[] out, int to, int rows) {
    weigh(in, from, n, out, to, rows, 0, plainFrom);
    for (int row = 0; row < rows && plainFrom < plainTo; row++) {
      Kernels.combine(
          in,
          from + row * n + first[plainFrom],
          1,
          weights[plainFrom],
          out,
          to + row * first.length + plainFrom,
          plainTo - plainFrom);
    }
    weigh(in, from, n, out, to, rows, plainTo, first.length);
  }

  /** Where there are fewer than four rows, the last is repeated. */
  private void weigh(
      float[] in, int from, int n, float[] out, int to, int rows, int begin, int end) {
    int second = Math.min(1, rows - 1);
    int third = Math.min(2, rows - 1);
    int fourth = rows - 1;
    for (int j = begin; j < end; j++) {
      float[] taps = weights[j];
      int gap = step[j];
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int k = 0, at = from + first[j]; k < taps.length; k++, at += gap) {
        float tap = taps[k];
        a += tap * in[at];
        b += tap * in[at + second * n];
        c += tap * in[at + third * n];
        d += tap * in[at + fourth * n];
      }
      out[to + j] = a;
      out[to + j + second * first.length] = b;
      out[to + j + third * first.length] = c;
      out[to + j + fourth * first.length] = d;
    }
  }
}
