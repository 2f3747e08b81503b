package org.isophase.job.unwarp.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds the distortion under which two scans of opposite phase encoding agree, and the head's
 * motion between them, by Gauss-Newton steps from coarse to fine. It minimises
 *
 * <pre>Σ [a(x + u)·(1 + ∂u) − gain·b(M x + k u)·(1 + k ∂u)]² + α |∇u|²</pre>
 *
 * <p>with k about −1. A shift of the head along the phase encoding cannot be told from an offset of
 * the field, so M has none.
 */
final class OpposedFit {
  /** α, for scans whose bright tissue is 1. */
  private static final float SMOOTHNESS = 0.03f;

  /** Each level's voxels, and its further smoothing, in the scan's voxels. */
  private static final double[][] LEVELS = {{6, 0.7}, {4, 0.6}, {2, 0.6}, {1, 0.5}};

  private static final int MOST_STEPS = 10;

  /** A level ends when a step gains less than this share of the cost. */
  private static final double SETTLED = 0.015;

  /** Two shifts across the phase encoding, three turns and the gain. */
  private static final int GLOBALS = 6;

  private final ScalarImage scan;
  private final ScalarImage opposed;
  private final int axis;
  private final double[] opposedPerShift;
  private final double[][] across;
  private final double ratio;
  private final double[] centre;
  private final Workers workers;

  /**
   * An estimate.
   *
   * @param motion from the first scan's undistorted points to the opposed one's
   */
  record Estimate(Shifts shifts, AffineTransform motion, double gain) {}

  /**
   * Takes two scans whose bright tissue is about 1.
   *
   * @param opposedPerShift where tissue appears in the opposed scan, in space, if it appears a
   *     millimetre further along the axis in the first
   */
  OpposedFit(
      ScalarImage scan, ScalarImage opposed, int axis, double[] opposedPerShift, Workers workers) {
    this.scan = scan;
    this.opposed = opposed;
    this.axis = axis;
    this.opposedPerShift = opposedPerShift;
    this.workers = workers;
    double[] along = Vectors.unit(scan.grid().indexToPhysical().column(axis));
    double[] side =
        Vectors.unit(Vectors.cross(along, scan.grid().indexToPhysical().column((axis + 1) % 3)));
    across = new double[][] {side, Vectors.cross(along, side)};
    ratio = Vectors.dot(along, opposedPerShift);
    centre = scan.centreOfMass();
  }

  Estimate run(Monitor monitor) {
    var estimate = new Estimate(Shifts.none(scan.grid(), axis), AffineTransform.identity(3), 1);
    var first = new Pyramid(scan);
    var second = new Pyramid(opposed);
    for (double[] level : LEVELS) {
      monitor.progress(1 / (2 * level[0] * level[0]), "estimating the field");
      double spacing = level[0] * scan.grid().meanSpacing();
      ScalarImage a = Filters.gaussian(first.nearest(spacing, workers), level[1], workers);
      ScalarImage b = Filters.gaussian(second.nearest(spacing, workers), level[1], workers);
      estimate =
          descend(
              a,
              b,
              new Estimate(estimate.shifts.on(a.grid(), workers), estimate.motion, estimate.gain));
    }
    return estimate;
  }

  /** The opposed scan with the distortion and the motion undone. */
  ScalarImage correctedOpposed(Estimate estimate, Workers threads) {
    Shifts shifts = estimate.shifts;
    double[] step =
        shifts
            .grid()
            .physicalToIndex()
            .applyToVector(
                estimate
                    .motion
                    .inverse()
                    .applyToVector(Vectors.times(opposedPerShift, shifts.grid().spacing(axis))));
    float[][] steps = new float[3][];
    Arrays.setAll(steps, k -> shifts.times(step[k]).voxels());
    return shifts
        .times(ratio)
        .corrected(opposed, new DisplacementField(shifts.grid(), steps, estimate.motion), threads);
  }

  private Estimate descend(ScalarImage a, ScalarImage b, Estimate start) {
    Estimate here = start;
    NormalEquations equations = linearised(a, b, here);
    for (int step = 0; step < MOST_STEPS; step++) {
      float[] change = equations.solve();
      double before = equations.cost();
      for (double length = 1; length > 0.2 && equations.cost() == before; length /= 2) {
        Estimate next = moved(here, change, length);
        NormalEquations there = linearised(a, b, next);
        if (there.cost() < before) {
          here = next;
          equations = there;
        }
      }
      if (!(equations.cost() < (1 - SETTLED) * before)) {
        break;
      }
    }
    return here;
  }

  private Estimate moved(Estimate from, float[] change, double length) {
    float[] voxels = from.shifts.voxels().clone();
    for (int i = 0; i < voxels.length; i++) {
      voxels[i] += (float) (length * change[i]);
    }
    double[] p =
        IntStream.range(0, GLOBALS).mapToDouble(k -> length * change[voxels.length + k]).toArray();
    double[] shift = Vectors.plus(Vectors.times(across[0], p[0]), Vectors.times(across[1], p[1]));
    double[] pivot = from.motion.apply(centre);
    return new Estimate(
        new Shifts(from.shifts.grid(), axis, voxels).unfolded(),
        from.motion.then(Rotations.of(p[2], p[3], p[4]).taking(pivot, Vectors.plus(pivot, shift))),
        from.gain + p[5]);
  }

  /** The residuals and their derivatives at an estimate. */
  private NormalEquations linearised(ScalarImage a, ScalarImage b, Estimate at) {
    Grid grid = a.grid();
    var equations = new NormalEquations(at.shifts, SMOOTHNESS, GLOBALS, workers);
    float[] u = at.shifts.voxels();
    float[] slopes = at.shifts.slopes();
    AffineTransform toIndex = b.grid().physicalToIndex();
    AffineTransform place = grid.indexToPhysical().then(at.motion);
    double[] perVoxel = toIndex.applyToVector(Vectors.times(opposedPerShift, grid.spacing(axis)));
    double[] m = toIndex.linear();
    double[] pivot = at.motion.apply(centre);
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    workers.forRanges(
        u.length,
        40,
        (from, to) -> {
          double[] index = new double[3];
          double[] x = new double[3];
          double[] y = new double[3];
          double[] own = new double[4];
          double[] other = new double[4];
          double[] g = new double[3];
          for (int i = from; i < to; i++) {
            index[0] = i % width;
            index[1] = i / width % height;
            index[2] = i / width / height;
            place.apply(index, x);
            toIndex.apply(x, y);
            index[axis] += u[i];
            for (int k = 0; k < 3; k++) {
              y[k] += perVoxel[k] * u[i];
              x[k] -= pivot[k];
            }
            double weight = sample(a, index, own) * sample(b, y, other);
            double stretch = weight * at.gain * (1 + ratio * slopes[i]);
            for (int k = 0; k < 3; k++) {
              g[k] = -stretch * (other[0] * m[k] + other[1] * m[3 + k] + other[2] * m[6 + k]);
            }
            equations.set(
                i,
                weight * own[3] * (1 + slopes[i]) - stretch * other[3],
                weight * own[axis] * (1 + slopes[i])
                    - stretch
                        * (other[0] * perVoxel[0]
                            + other[1] * perVoxel[1]
                            + other[2] * perVoxel[2]),
                weight * (own[3] - at.gain * ratio * other[3]));
            for (int k = 0; k < 3; k++) {
              equations.global(2 + k)[i] =
                  (float) (x[(k + 1) % 3] * g[(k + 2) % 3] - x[(k + 2) % 3] * g[(k + 1) % 3]);
            }
            equations.global(0)[i] = (float) Vectors.dot(g, across[0]);
            equations.global(1)[i] = (float) Vectors.dot(g, across[1]);
            equations.global(5)[i] = (float) (-stretch / at.gain * other[3]);
          }
        });
    return equations;
  }

  /**
   * Reads the three slopes and the value of the trilinear interpolant, which is constant beyond the
   * image. Returns a weight that falls from 1 to 0 over the first voxel outside.
   */
  private static double sample(ScalarImage image, double[] at, double[] result) {
    Shape shape = image.grid().shape();
    double x = Math.clamp(at[0], 0, shape.length(0) - 1.0001);
    double y = Math.clamp(at[1], 0, shape.length(1) - 1.0001);
    double z = Math.clamp(at[2], 0, shape.length(2) - 1.0001);
    double outside = Math.abs(at[0] - x) + Math.abs(at[1] - y) + Math.abs(at[2] - z);
    int dy = shape.length(0);
    int dz = dy * shape.length(1);
    int i = (int) x + dy * (int) y + dz * (int) z;
    x -= (int) x;
    y -= (int) y;
    z -= (int) z;
    float[] v = image.values();
    double x00 = v[i + 1] - v[i];
    double x10 = v[i + dy + 1] - v[i + dy];
    double x01 = v[i + dz + 1] - v[i + dz];
    double x11 = v[i + dy + dz + 1] - v[i + dy + dz];
    double y0 = v[i + dy] - v[i] + x * (x10 - x00);
    double y1 = v[i + dy + dz] - v[i + dz] + x * (x11 - x01);
    double near = v[i] + x * x00 + y * y0;
    result[0] = (1 - z) * (x00 + y * (x10 - x00)) + z * (x01 + y * (x11 - x01));
    result[1] = y0 + z * (y1 - y0);
    result[2] = v[i + dz] + x * x01 + y * y1 - near;
    result[3] = near + z * result[2];
    return Math.max(0, 1 - outside);
  }
}
