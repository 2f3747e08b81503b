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
}
