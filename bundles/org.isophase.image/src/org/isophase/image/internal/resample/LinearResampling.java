package org.isophase.image.internal.resample;

import java.util.List;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

/**
 * Linear resampling of single-precision planes and volumes: the everyday case. An instance serves
 * one thread.
 */
public final class LinearResampling {
  /**
   * A point this close to a voxel takes that voxel alone, so that rounding does not spread a
   * neighbour's NaN.
   */
  static final float SNAP = 1e-6f;

  /**
   * Positions along a straight line are whole numbers in this unit, which spares converting each.
   */
  private static final double ONE = 0x1p32;

  private final float[] source;
  private final float[] result;

  private final float fill;
  private final int nx;
  private final int ny;
  private final int nz;

  /** Receives so many values of the target, from a flat offset on. */
  public interface Sink {
    /** The array is used again after the call. */
    void put(int offset, float[] values, int count);
  }

  LinearResampling(float[] source, Sampling map, float fill) {
    this.source = source;
    this.fill = fill;
    result = new float[map.target().length(0)];
    nx = map.source().length(0);
    ny = map.source().length(1);
    nz = map.source().length(2);
  }

  /** Resamples sources of up to three dimensions that share a grid, each into its sink. */
  public static void resample(
      List<float[]> sources, Sampling map, float fill, Workers workers, List<Sink> sinks) {
    if (map.alongAxes().orElse(null) instanceof FieldPath way) {
      BentResampling.resample(sources, map, way, fill, workers, sinks);
      return;
    }
    for (int i = 0; i < sources.size(); i++) {
      resampleOne(sources.get(i), map, fill, workers, sinks.get(i));
    }
  }

  private static void resampleOne(
      float[] source, Sampling map, float fill, Workers workers, Sink sink) {
    if (map.affine(3).orElse(null) instanceof double[][] affine) {
      if (AlignedResampling.suits(affine, map.target())) {
        AlignedResampling.resample(source, map, affine, fill, workers, sink);
      } else {
        alongLines(source, map, affine, fill, workers, sink);
      }
    } else {
      map.forEachRowWith(
          workers,
          () -> {
            LinearResampling reader = new LinearResampling(source, map, fill);
            return (offset, indices) -> sink.put(offset, reader.row(indices), reader.result.length);
          });
    }
  }

  private static void alongLines(
      float[] source, Sampling map, double[][] m, float fill, Workers workers, Sink sink) {
    Shape shape = map.target();
    double[] step = {m[0][0], m[1][0], m[2][0]};
    workers.forRanges(
        shape.lines(0),
        2 * shape.length(0),
        (from, to) -> {
          LinearResampling reader = new LinearResampling(source, map, fill);
          double[] start = new double[3];
          for (int row = from; row < to; row++) {
            int y = row % shape.length(1);
            int z = row / shape.length(1);
            for (int axis = 0; axis < 3; axis++) {
              start[axis] = m[axis][3] + m[axis][1] * y + m[axis][2] * z;
            }
            sink.put(row * shape.length(0), reader.line(start, step), shape.length(0));
          }
        });
  }

  /** The stretch of a straight line that lies well inside needs no checks. */
  private float[] line(double[] start, double[] step) {
    int length = result.length;
    double first = 0;
    double last = length - 1;
    for (int axis = 0; axis < (nz == 1 && start[2] == 0 && step[2] == 0 ? 2 : 3); axis++) {
      double high = (axis == 0 ? nx : axis == 1 ? ny : nz) - 1.001;
      double a = (0.001 - start[axis]) / step[axis];
      double b = (high - start[axis]) / step[axis];
      first = high < 0 ? length : Math.max(first, Math.min(a, b));
      last = Math.min(last, Math.max(a, b));
    }
    int from = first <= last ? (int) Math.ceil(first) : length;
    int to = first <= last ? (int) last + 1 : length;
    boolean gaps = from < to && inside(start, step, from, to);
    for (int i = 0; i < length; i++) {
      if (i < from || i >= to || gaps && Float.isNaN(result[i])) {
        result[i] = read(start[0] + i * step[0], start[1] + i * step[1], start[2] + i * step[2]);
      } else if (!gaps) {
        i = to - 1;
      }
    }
    return result;
  }

  /** Returns whether any value is NaN. */
  private boolean inside(double[] start, double[] step, int from, int to) {
    float[] in = source;
    float[] out = result;
    int dy = nx;
    int dz = nz > 1 ? nx * ny : 0;
    long x = (long) ((start[0] + from * step[0] + SNAP) * ONE);
    long y = (long) ((start[1] + from * step[1] + SNAP) * ONE);
    long z = (long) ((start[2] + from * step[2] + SNAP) * ONE);
    long stepX = Math.round(step[0] * ONE);
    long stepY = Math.round(step[1] * ONE);
    long stepZ = Math.round(step[2] * ONE);
    float sum = 0;
    for (int at = from; at < to; at++, x += stepX, y += stepY, z += stepZ) {
      int i = (int) (z >> 32) * dz + (int) (y >> 32) * dy + (int) (x >> 32);
      float value = Trilinear.sample(in, i, 1, dy, dz, fraction(x), fraction(y), fraction(z));
      out[at] = value;
      sum += value;
    }
    return Float.isNaN(sum);
  }

  private float[] row(double[] indices) {
    float[] in = source;
    float[] out = result;
    int dy = nx;
    int dz = nz > 1 ? nx * ny : 0;
    int lastX = nx - 2;
    int lastY = ny - 2;
    int lastZ = Math.max(0, nz - 2);
    for (int at = 0, to = 0; at < indices.length; at += Sampling.STRIDE, to++) {
      long x = fixed(indices[at]);
      long y = fixed(indices[at + 1]);
      long z = fixed(indices[at + 2]);
      int ix = (int) (x >> 32);
      int iy = (int) (y >> 32);
      int iz = (int) (z >> 32);
      float value = Float.NaN;
      if ((ix | iy | iz | lastX - ix | lastY - iy | lastZ - iz) >= 0 && (dz > 0 || z < ONE / 2)) {
        int i = iz * dz + iy * dy + ix;
        value = Trilinear.sample(in, i, 1, dy, dz, fraction(x), fraction(y), fraction(z));
      }
      // Borders and gaps need more care.
      out[to] = Float.isNaN(value) ? read(indices[at], indices[at + 1], indices[at + 2]) : value;
    }
    return out;
  }

  /** An index in units of {@link #ONE}; negative if it is NaN. */
  private static long fixed(double index) {
    return (long) ((index + (1 + (double) SNAP)) * ONE) - (long) ONE;
  }

  /** Dropping the lowest bits takes the snap away again. */
  private static float fraction(long position) {
    return ((int) position >>> 13) * 0x1p-19f;
  }

  /** The value at any index, also at a border or beside a gap. */
  float read(double x, double y, double z) {
    if (!(x >= -0.5 && x < nx - 0.5 && y >= -0.5 && y < ny - 0.5 && z >= -0.5 && z < nz - 0.5)) {
      return fill;
    }
    int ix = (int) (x + SNAP);
    int iy = (int) (y + SNAP);
    int iz = (int) (z + SNAP);
    float fx = (float) (x - ix);
    float fy = (float) (y - iy);
    float fz = (float) (z - iz);
    int dx = fx > SNAP && ix + 1 < nx ? 1 : 0;
    int dy = fy > SNAP && iy + 1 < ny ? nx : 0;
    int dz = fz > SNAP && iz + 1 < nz ? nx * ny : 0;
    return Trilinear.sample(source, (iz * ny + iy) * nx + ix, dx, dy, dz, fx, fy, fz);
  }
}
