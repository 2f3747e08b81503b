package org.isophase.image.internal.resample;

import static org.isophase.tensor.Trilinear.mix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Linear resampling that keeps each axis, as a shift or a change of spacing does. Four rows of the
 * source are mixed once for a whole row of the target. An instance serves one thread.
 */
final class AlignedResampling {
  private final float[] source;
  private final Shape shape;
  private final float fill;
  private final Axis x;
  private final Axis y;
  private final Axis z;
  private final float[][] rows;
  private final float[] result;

  /**
   * Where the target's voxels lie along one axis of the source. Those from {@code from} up to
   * {@code to} are inside it, each at a fraction of the way from one voxel to the same or the next.
   * Those from {@code evenFrom} up to {@code evenTo} go on by one voxel each, as under a shift.
   */
  record Axis(
      int from, int to, int evenFrom, int evenTo, int[] before, int[] after, float[] fractions) {
    static Axis of(double start, double step, int count, int length) {
      int[] before = new int[count];
      int[] after = new int[count];
      float[] fractions = new float[count];
      int from = count;
      int to = 0;
      for (int i = 0; i < count; i++) {
        double place = start + i * step;
        if (place >= -0.5 && place < length - 0.5) {
          before[i] = (int) (place + LinearResampling.SNAP);
          fractions[i] = (float) (place - before[i]);
          boolean between = fractions[i] > LinearResampling.SNAP && before[i] + 1 < length;
          after[i] = before[i] + (between ? 1 : 0);
          from = Math.min(from, i);
          to = i + 1;
        }
      }
      int evenFrom = (from + to) / 2;
      int evenTo = Math.min(evenFrom + 1, to);
      while (evenFrom > from && follows(before, after, evenFrom)) {
        evenFrom--;
      }
      while (evenTo < to && follows(before, after, evenTo)) {
        evenTo++;
      }
      return new Axis(from, to, evenFrom, evenTo, before, after, fractions);
    }

    private static boolean follows(int[] before, int[] after, int i) {
      return before[i] == before[i - 1] + 1 && after[i] == after[i - 1] + 1;
    }

    boolean contains(int index) {
      return index >= from && index < to;
    }
  }

  private AlignedResampling(float[] source, Shape shape, List<Axis> axes, float fill) {
    this.source = source;
    this.shape = shape;
    this.fill = fill;
    x = axes.get(0);
    y = axes.get(1);
    z = axes.get(2);
    rows = new float[shape.length(2) > 1 ? 4 : 2][Math.max(shape.length(0), x.before.length)];
    result = new float[x.before.length];
  }

  /**
   * Whether a mapping of indices keeps each axis, and skips so few voxels that mixing them pays.
   */
  static boolean suits(double[][] affine, Shape target) {
    return FieldBands.suit(affine, target) && Math.abs(affine[0][0]) < 2;
  }

  /** Resamples by a mapping of indices in three dimensions that {@link #suits}. */
  static void resample(
      float[] source,
      Sampling map,
      double[][] affine,
      float fill,
      Workers workers,
      LinearResampling.Sink sink) {
    Shape target = map.target();
    List<Axis> axes = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      axes.add(
          Axis.of(
              affine[axis][3], affine[axis][axis], target.length(axis), map.source().length(axis)));
    }
    workers.forRanges(
        target.lines(0),
        target.length(0),
        (from, to) -> {
          var reader = new AlignedResampling(source, map.source(), axes, fill);
          for (int row = from; row < to; row++) {
            sink.put(
                row * target.length(0),
                reader.row(row % target.length(1), row / target.length(1)),
                target.length(0));
          }
        });
  }

  private float[] row(int row, int slice) {
    if (x.from < x.to && y.contains(row) && z.contains(slice)) {
      Arrays.fill(result, 0, x.from, fill);
      Arrays.fill(result, x.to, result.length, fill);
      interpolate(
          (z.before[slice] * shape.length(1) + y.before[row]) * shape.length(0),
          (y.after[row] - y.before[row]) * shape.stride(1),
          (z.after[slice] - z.before[slice]) * shape.stride(2),
          y.fractions[row],
          z.fractions[slice]);
    } else {
      Arrays.fill(result, fill);
    }
    return result;
  }

  /**
   * The compiler makes vector code only of loops whose arrays share one index, hence the copies.
   */
  private void interpolate(int first, int dy, int dz, float fy, float fz) {
    int low = Math.min(x.before[x.from], x.before[x.to - 1]);
    int high = Math.max(x.after[x.from], x.after[x.to - 1]) + 1;
    for (int slice = 0; slice < (dz > 0 ? 2 : 1); slice++) {
      int start = first + slice * dz + low;
      System.arraycopy(source, start, rows[2 * slice], low, high - low);
      System.arraycopy(source, start + dy, rows[2 * slice + 1], low, high - low);
      mixInto(rows[2 * slice], rows[2 * slice + 1], fy, low, high);
    }
    float[] line = rows[0];
    if (dz > 0) {
      mixInto(line, rows[2], fz, low, high);
    }
    gather(line, x.from, x.evenFrom);
    gather(line, x.evenTo, x.to);
    int count = x.evenTo - x.evenFrom;
    float[] out = result;
    float[] next = rows[1];
    float[] fractions = x.fractions;
    System.arraycopy(line, x.before[x.evenFrom], out, x.evenFrom, count);
    System.arraycopy(line, x.after[x.evenFrom], next, x.evenFrom, count);
    for (int i = x.evenFrom, end = x.evenTo; i < end; i++) {
      out[i] = mix(out[i], next[i], fractions[i]);
    }
  }

  private static void mixInto(float[] line, float[] next, float fraction, int from, int to) {
    for (int i = from; i < to; i++) {
      line[i] = mix(line[i], next[i], fraction);
    }
  }

  private void gather(float[] line, int from, int to) {
    int[] before = x.before;
    int[] after = x.after;
    float[] fractions = x.fractions;
    float[] out = result;
    for (int i = from; i < to; i++) {
      out[i] = mix(line[before[i]], line[after[i]], fractions[i]);
    }
  }
}
