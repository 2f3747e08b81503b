package org.isophase.image.internal.resample;

import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.VoxelLine;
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

  /** In voxels: more than rounding moves a point. */
  private static final double MARGIN = 0.001;

  /** In floats: what a core's own cache holds, and what it loads at once. */
  private static final int CACHED = 1 << 18;

  private static final int CACHE_LINE = 16;

  private final int[] ends = new int[2];
  private int[] fetched = new int[2];
  private final float[] source;
  private final float[] result;

  private final float fill;
  private final int length;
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
    length = map.target().length(0);
    result = new float[length + VoxelLine.SLACK];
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
            return (offset, indices) -> sink.put(offset, reader.row(indices), reader.length);
          });
    }
  }

  private static void alongLines(
      float[] source, Sampling map, double[][] m, float fill, Workers workers, Sink sink) {
    Shape shape = map.target();
    double[] step = {m[0][0], m[1][0], m[2][0]};
    double[] pace = {1 / step[0], 1 / step[1], 1 / step[2]};
    boolean fetches = source.length > CACHED && shape.size() > source.length / 2;
    RowBand.cover(
        shape,
        workers,
        () -> {
          LinearResampling reader = new LinearResampling(source, map, fill);
          double[] start = new double[3];
          return band -> {
            if (fetches) {
              reader.fetch(m, band);
            }
            for (int row = 0; row < band.rows(); row++) {
              for (int axis = 0; axis < 3; axis++) {
                start[axis] =
                    m[axis][3] + m[axis][1] * (band.firstRow() + row) + m[axis][2] * band.slice();
              }
              sink.put(
                  band.offset() + row * band.length(),
                  reader.line(start, step, pace),
                  band.length());
            }
          };
        });
  }

  /**
   * Brings the rows that a band meets into the cache, in the slices that the last band did not
   * meet. The processor foresees reading in their order, but not along a slanted line.
   */
  private void fetch(double[][] m, RowBand band) {
    int[] rows = reach(m[1], band, ny);
    int[] slices = reach(m[2], band, nz);
    int bits = 0;
    for (int z = slices[0]; z < slices[1]; z++) {
      if (z < fetched[0] || z >= fetched[1]) {
        for (int i = (z * ny + rows[0]) * nx; i < (z * ny + rows[1]) * nx; i += CACHE_LINE) {
          bits |= Float.floatToRawIntBits(source[i]);
        }
      }
    }
    fetched = slices;
    // The compiler would drop a loop whose result goes nowhere.
    ends[0] = bits;
  }

  /** From where up to where a band lies along one axis of the source. */
  private static int[] reach(double[] row, RowBand band, int length) {
    double first = row[3] + row[1] * band.firstRow() + row[2] * band.slice();
    double along = row[0] * (band.length() - 1);
    double across = row[1] * (band.rows() - 1);
    return new int[] {
      Math.clamp((long) (first + Math.min(0, along) + Math.min(0, across)), 0, length),
      Math.clamp((long) (first + Math.max(0, along) + Math.max(0, across) + 2), 0, length)
    };
  }

  /**
   * The stretch of a straight line that lies well inside needs no checks, and nor does what lies
   * well outside.
   *
   * @param pace the reciprocal of each step
   */
  private float[] line(double[] start, double[] step, double[] pace) {
    stretch(start, pace, nz == 1 && start[2] == 0 && step[2] == 0 ? 2 : 3, -MARGIN);
    int from = ends[0];
    int to = ends[1];
    boolean gaps =
        from < to
            && new VoxelLine(
                    (long) ((start[0] + from * step[0] + SNAP) * VoxelLine.ONE),
                    (long) ((start[1] + from * step[1] + SNAP) * VoxelLine.ONE),
                    (long) ((start[2] + from * step[2] + SNAP) * VoxelLine.ONE),
                    Math.round(step[0] * VoxelLine.ONE),
                    Math.round(step[1] * VoxelLine.ONE),
                    Math.round(step[2] * VoxelLine.ONE))
                .sample(source, nx, nz > 1 ? nx * ny : 0, result, from, to);
    stretch(start, pace, 3, 0.5 + MARGIN);
    Arrays.fill(result, 0, ends[0], fill);
    Arrays.fill(result, ends[1], length, fill);
    for (int i = ends[0]; i < ends[1]; i++) {
      if (i < from || i >= to || gaps && Float.isNaN(result[i])) {
        result[i] = read(start[0] + i * step[0], start[1] + i * step[1], start[2] + i * step[2]);
      } else if (!gaps) {
        i = to - 1;
      }
    }
    return result;
  }

  /**
   * Finds the {@link #ends} of the points that lie at most so far beyond the outer voxels' centres.
   */
  private void stretch(double[] start, double[] pace, int axes, double beyond) {
    double first = 0;
    double last = length - 1;
    for (int axis = 0; axis < axes; axis++) {
      double high = (axis == 0 ? nx : axis == 1 ? ny : nz) - 1 + beyond;
      double a = (-beyond - start[axis]) * pace[axis];
      double b = (high - start[axis]) * pace[axis];
      double enters = pace[axis] > 0 ? a : b;
      double leaves = pace[axis] > 0 ? b : a;
      first = enters > first ? enters : first;
      last = leaves < last ? leaves : last;
    }
    ends[0] = first <= last ? (int) Math.ceil(first) : length;
    ends[1] = first <= last ? (int) last + 1 : length;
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
      if ((ix | iy | iz | lastX - ix | lastY - iy | lastZ - iz) >= 0
          && (dz > 0 || z < VoxelLine.ONE / 2)) {
        int i = iz * dz + iy * dy + ix;
        value =
            Trilinear.sample(
                in,
                i,
                1,
                dy,
                dz,
                VoxelLine.fraction(x),
                VoxelLine.fraction(y),
                VoxelLine.fraction(z));
      }
      // Borders and gaps need more care.
      out[to] = Float.isNaN(value) ? read(indices[at], indices[at + 1], indices[at + 2]) : value;
    }
    return out;
  }

  /**
   * An index in units of {@link VoxelLine#ONE}; negative if it is NaN. Its fraction drops the snap
   * again.
   */
  private static long fixed(double index) {
    return (long) ((index + (1 + (double) SNAP)) * VoxelLine.ONE) - (long) VoxelLine.ONE;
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
