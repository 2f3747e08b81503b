package org.isophase.image.internal.resample;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Fourier interpolation of a volume, one axis after the other. */
public final class BandLimited {
  /**
   * Axes count as parallel if they drift apart by less than this part of a voxel over the whole
   * grid.
   */
  private static final double DRIFT = 1e-3;

  /**
   * If a line has at most so many values before or after, plain sums are quicker than transforms.
   */
  private static final int MOST_TAPS = 128;

  /** So many lines are summed side by side. */
  private static final int LANES = 256;

  private BandLimited() {}

  /** Readers of a volume at the places of a sampling. */
  public static Supplier<PointReader> readers(DoubleVolume source, Sampling map, Workers workers) {
    int rank = source.shape().rank();
    double[][] affine = map.affine(rank).orElse(new double[0][]);
    int[] drivers = affine.length == 0 ? new int[0] : drivers(affine, map.target());
    if (drivers.length == 0) {
      DoubleVolume refined = source;
      for (int axis = 0; axis < source.shape().rank(); axis++) {
        int n = source.shape().length(axis);
        refined = n == 1 ? refined : along(refined, axis, -0.25, 0.5, 2 * n, workers);
      }
      return BSplineReader.cubic(refined, 2, workers);
    }
    double[] starts = IntStream.range(0, rank).mapToDouble(axis -> affine[axis][rank]).toArray();
    double[] steps = new double[starts.length];
    DoubleVolume volume = source;
    for (int axis = 0; axis < starts.length; axis++) {
      int count = drivers[axis] < 0 ? 1 : map.target().length(drivers[axis]);
      steps[axis] = drivers[axis] < 0 ? 1 : affine[axis][drivers[axis]];
      volume = along(volume, axis, starts[axis], steps[axis], count, workers);
    }
    DoubleVolume sampled = volume;
    return () ->
        (indices, at) -> {
          int offset = 0;
          for (int axis = starts.length - 1; axis >= 0; axis--) {
            int n = sampled.shape().length(axis);
            offset =
                offset * n
                    + Math.clamp(
                        Math.round((indices[at + axis] - starts[axis]) / steps[axis]), 0, n - 1);
          }
          return sampled.values()[offset];
        };
  }

  /**
   * For each source axis, the one target axis that moves along it, or −1 for none. Empty if axes
   * mix.
   */
  private static int[] drivers(double[][] indexToIndex, Shape target) {
    int[] drivers = new int[target.rank()];
    Arrays.fill(drivers, -1);
    for (int column = 0; column < drivers.length; column++) {
      boolean used = false;
      for (int row = 0; row < drivers.length; row++) {
        if (Math.abs(indexToIndex[row][column]) * (target.length(column) - 1) > DRIFT) {
          if (used || drivers[row] >= 0) {
            return new int[0];
          }
          drivers[row] = column;
          used = true;
        }
      }
    }
    return drivers;
  }

  private static DoubleVolume along(
      DoubleVolume in, int axis, double start, double step, int count, Workers workers) {
    int n = in.shape().length(axis);
    if (count == n && Math.abs(start) + Math.abs(step - 1) * n < 1e-9) {
      return in;
    }
    Shape shape = in.shape().withLength(axis, count);
    DoubleVolume out = new DoubleVolume(shape, new double[shape.size()]);
    if (Math.min(n, count) <= MOST_TAPS && shape.lines(axis) > 8 * n) {
      // Each output is a weighted sum of its line, and the weights are what unit lines give.
      var units = new DoubleVolume(Shape.of(n, n), new double[n * n]);
      for (int i = 0; i < n; i++) {
        units.values()[i * n + i] = 1;
      }
      weigh(in, axis, along(units, 1, start, step, count, workers).values(), out, workers);
      return out;
    }
    ChirpZ chirp = new ChirpZ(n, start, step, count);
    int lines = shape.lines(axis);
    workers.forRanges(
        (lines + 1) / 2,
        8 * n,
        (from, to) -> {
          double[] a = new double[Math.max(n, count)];
          double[] b = new double[a.length];
          double[][] scratch = chirp.scratch();
          for (int pair = from; pair < to; pair++) {
            int second = Math.min(2 * pair + 1, lines - 1);
            in.readLine(axis, 2 * pair, a);
            in.readLine(axis, second, b);
            chirp.resample(a, b, scratch);
            out.writeLine(axis, second, b);
            out.writeLine(axis, 2 * pair, a);
          }
        });
    return out;
  }

  /** Multiplies every line by a matrix that has a row for each output. */
  private static void weigh(
      DoubleVolume in, int axis, double[] matrix, DoubleVolume out, Workers workers) {
    int n = in.shape().length(axis);
    int count = out.shape().length(axis);
    int stride = in.shape().stride(axis);
    int lines = in.shape().lines(axis);
    workers.forRanges(
        Math.ceilDiv(lines, LANES),
        n * LANES / 8,
        (from, to) -> {
          // Rows of zeros fill up the last group of four.
          double[][] inputs = new double[n + 3][LANES];
          double[] sums = new double[LANES];
          double[] weights = new double[n + 3];
          for (int first = from * LANES; first < Math.min(lines, to * LANES); first += LANES) {
            int[] read = starts(first, Math.min(LANES, lines - first), stride, n);
            int[] written = starts(first, read.length, stride, count);
            for (int k = 0; k < n; k++) {
              for (int lane = 0; lane < read.length; lane++) {
                inputs[k][lane] = in.values()[read[lane] + k * stride];
              }
            }
            for (int j = 0; j < count; j++) {
              System.arraycopy(matrix, j * n, weights, 0, n);
              sum(inputs, weights, sums);
              for (int lane = 0; lane < written.length; lane++) {
                out.values()[written[lane] + j * stride] = sums[lane];
              }
            }
          }
        });
  }

  /** Where so many lines of a length begin. */
  private static int[] starts(int first, int count, int stride, int length) {
    int[] starts = new int[count];
    for (int i = 0; i < count; i++) {
      starts[i] = (first + i) / stride * stride * length + (first + i) % stride;
    }
    return starts;
  }

  private static void sum(double[][] inputs, double[] weights, double[] sums) {
    Arrays.fill(sums, 0);
    for (int k = 0; k + 3 < inputs.length; k += 4) {
      addFour(inputs, weights, k, sums);
    }
  }

  private static void addFour(double[][] inputs, double[] weights, int k, double[] sums) {
    double[] a = inputs[k];
    double[] b = inputs[k + 1];
    double[] c = inputs[k + 2];
    double[] d = inputs[k + 3];
    double p = weights[k];
    double q = weights[k + 1];
    double r = weights[k + 2];
    double s = weights[k + 3];
    for (int i = 0; i < sums.length; i++) {
      sums[i] += p * a[i] + q * b[i] + r * c[i] + s * d[i];
    }
  }
}
