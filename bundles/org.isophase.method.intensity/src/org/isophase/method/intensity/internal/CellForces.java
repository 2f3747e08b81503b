package org.isophase.method.intensity.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The slope and curvature of the cost Σ log(1 + ε − ρ²) over Gaussian windows, where ρ is the
 * correlation of a fixed image f and a warped one m within a window, and ε the least misfit. With β
 * = cov(f, m) / var f, a window adds for each of its voxels
 *
 * <pre>
 * slope      (ρ²·(m − m̄) − β·(f − f̄)) · ∇m / (var m · (1 + ε − ρ²))
 * curvature  (ρ² + damping) · ∇m·∇mᵀ / (var m · (1 + ε − ρ²))
 * </pre>
 *
 * <p>One pass over the voxels gathers {@linkplain CellMoments moments} in small cells; all else
 * happens on the cells, which are also the nodes of the field.
 */
final class CellForces {

  /** The width, in cells, of the window in which intensities are compared. */
  private static final double WINDOW = 0.8;

  /** Windows with less variance than this hold little but noise. */
  private static final float LEAST_VARIANCE = 2e-5f;

  /** Where the match is poor its curvature is unknown, and steps are kept short. */
  private static final float DAMPING = 0.1f;

  private final ScalarImage fixed;
  private final Grid cells;
  private final float[][] sums;

  private final Regularisation regularisation;
  private final Workers workers;

  /**
   * How well the windows match, those with more structure counting more.
   *
   * @param square their mean squared correlation
   * @param inverted the share of that which comes from negative correlations
   */
  record Match(double square, double inverted) {}

  /**
   * Prepares for any number of comparisons with a fixed image. Derivatives are by steps in cells.
   */
  CellForces(ScalarImage fixed, Regularisation regularisation, Workers workers) {
    this.fixed = fixed;
    this.workers = workers;
    this.cells = cellsOf(fixed.grid());
    this.regularisation = regularisation;
    sums = new float[CellMoments.SUMS][cells.shape().size()];
  }

  /** Finds the forces on an image that shares the fixed one's grid. */
  Match compare(ScalarImage warped) {
    Shape shape = cells.shape();
    CellMoments.fill(fixed, warped, shape, sums, workers);

    float[][] windows = workers.map(6, i -> smoothed(sums[i])).toArray(float[][]::new);
    float gain = gain(windows);
    float[][] factors = new float[4][shape.size()];
    double[] totals =
        workers.sum(
            shape.length(2),
            3,
            slice ->
                factorise(
                    windows,
                    gain,
                    factors,
                    slice * shape.stride(2),
                    (slice + 1) * shape.stride(2)));

    List<float[]> spread = workers.map(4, i -> smoothed(factors[i]));
    workers.forRanges(shape.size(), 16, (from, to) -> weigh(spread, from, to));
    return new Match(
        totals[0] / (totals[1] + Double.MIN_NORMAL), totals[2] / (totals[0] + Double.MIN_NORMAL));
  }

  /** The derivative of the cost along each of three axes. */
  float[][] gradient() {
    return Arrays.copyOfRange(sums, 6, 9);
  }

  /** The curvature's elements xx, yy, zz, xy, xz and yz. */
  float[][] curvature() {
    return Arrays.copyOfRange(sums, 15, sums.length);
  }

  /** The cells of a grid of voxels. */
  static Grid cellsOf(Grid voxels) {
    int[] lengths = voxels.shape().lengths();
    double[] sides = new double[lengths.length];
    Arrays.setAll(lengths, axis -> Math.ceilDiv(lengths[axis], CellMoments.SIDE));
    Arrays.fill(sides, CellMoments.SIDE);
    return new Grid(
        Shape.of(lengths),
        AffineTransform.scaling(sides)
            .then(
                AffineTransform.translation(
                    Vectors.times(sides, (CellMoments.SIDE - 1) / (2.0 * CellMoments.SIDE))))
            .then(voxels.indexToPhysical()));
  }

  private float[] smoothed(float[] values) {
    return Filters.gaussian(new ScalarImage(cells, values), WINDOW, Workers.SERIAL).values();
  }

  /**
   * The median ratio of the moving variance to the fixed, among windows where both scans have
   * structure.
   */
  private static float gain(float[][] windows) {
    int step = windows[0].length / 4000 | 1;
    float[] ratios = new float[windows[0].length / step];
    for (int i = 0; i < ratios.length; i++) {
      float own = variance(windows, 1, i * step);
      float moving = variance(windows, 2, i * step);
      ratios[i] = Math.min(own, moving) > 10 * LEAST_VARIANCE ? moving / own : Float.NaN;
    }
    Intensities spread = Intensities.of(ratios);
    return spread.isEmpty() ? 1 : spread.quantile(0.5);
  }

  /** The variance in a window of the fixed scan, whose sum is at 1, or of the moving one, at 2. */
  private static float variance(float[][] windows, int sum, int cell) {
    float mean = windows[sum][cell] / windows[0][cell];
    return Math.max(0, windows[sum + 2][cell] / windows[0][cell] - mean * mean) + LEAST_VARIANCE;
  }

  /**
   * A voxel's pull is linear in 1, f and m. Finds each window's three factors and its stiffness,
   * and sums the match.
   */
  private double[] factorise(float[][] windows, float gain, float[][] factors, int from, int to) {
    double[] totals = new double[3];
    for (int i = from; i < to; i++) {
      float n = windows[0][i];
      if (n >= 1) {
        float meanF = windows[1][i] / n;
        float meanM = windows[2][i] / n;
        float varianceF = variance(windows, 1, i);
        float varianceM = variance(windows, 2, i);
        float covariance = windows[5][i] / n - meanF * meanM;
        covariance = regularisation.anySign() ? covariance : Math.max(0, covariance);
        float square = Math.min(1, covariance * covariance / (varianceF * varianceM));
        // An edge far stronger in one scan than in the other, such as a lesion's, is not the same
        // edge.
        float likeness =
            4
                * gain
                * varianceF
                * varianceM
                / ((gain * varianceF + varianceM) * (gain * varianceF + varianceM));
        float misfit = (1 + regularisation.leastMisfit() - square) / (likeness * likeness);
        factors[1][i] = -covariance / (varianceF * varianceM * misfit);
        factors[2][i] = square / (varianceM * misfit);
        factors[0][i] = -factors[1][i] * meanF - factors[2][i] * meanM;
        factors[3][i] = (square + DAMPING) / (varianceM * misfit);
        double structure = Math.sqrt((varianceF - LEAST_VARIANCE) * (varianceM - LEAST_VARIANCE));
        totals[0] += structure * square;
        totals[1] += structure;
        totals[2] += covariance < 0 ? structure * square : 0;
      }
    }
    return totals;
  }

  private void weigh(List<float[]> factors, int from, int to) {
    // Central differences span two voxels, and the cost counts for each voxel of a cell alike.
    float slope = CellMoments.SIDE / 2f;
    float share = (float) Math.pow(CellMoments.SIDE, -cells.dimension()) * slope;
    float[] ofOne = factors.get(0);
    float[] ofFixed = factors.get(1);
    float[] ofMoving = factors.get(2);
    for (int axis = 0; axis < 3; axis++) {
      float[] plain = sums[6 + axis];
      float[] byFixed = sums[9 + axis];
      float[] byMoving = sums[12 + axis];
      for (int i = from; i < to; i++) {
        plain[i] =
            share * (ofOne[i] * plain[i] + ofFixed[i] * byFixed[i] + ofMoving[i] * byMoving[i]);
      }
    }
    float[] stiffness = factors.get(3);
    for (float[] element : curvature()) {
      for (int i = from; i < to; i++) {
        element[i] *= share * slope * stiffness[i];
      }
    }
  }
}
