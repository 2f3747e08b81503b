package org.isophase.registration.model;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * The mapping of least bending energy that takes points to their partners (Bookstein, 1989), with
 * the kernel r² log r in a plane and -r in space.
 */
public final class ThinPlateSpline implements Transform {
  /** Makes the system regular where points coincide, or lie in a line or a plane. */
  private static final double RIDGE = 1e-9;

  /** The most values of the kernel that {@link #sampled} computes. */
  private static final double MOST_TERMS = 5e8;

  private final int n;
  private final AffineTransform linear;

  /** Centres the points and scales them to about 1, which keeps the system well conditioned. */
  private final AffineTransform toUnit;

  private final double[][] centres;

  /** A row for each centre, then for each coordinate and for 1; a column for each axis. */
  private final double[] coefficients;

  private ThinPlateSpline(PointPairs points, AffineTransform guess) {
    n = guess.dimension();
    int count = points.size();
    linear = points.fitAffine(guess);
    double[] middle =
        Vectors.times(points.fixed().stream().reduce(Vectors::plus).orElseThrow(), 1.0 / count);
    double radius =
        points.fixed().stream().mapToDouble(p -> Vectors.distance(p, middle)).max().orElseThrow();
    double[] scales = Vectors.filled(n, radius > 0 ? 1 / radius : 1);
    toUnit = AffineTransform.scaling(scales).taking(middle, new double[n]);
    centres = points.fixed().stream().map(toUnit::apply).toArray(double[][]::new);
    int size = count + n + 1;
    var system = new DMatrixRMaj(size, size);
    var misses = new DMatrixRMaj(size, n);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < size; j++) {
        double value =
            j < count ? kernel(centres[i], centres[j]) : j < count + n ? centres[i][j - count] : 1;
        system.set(i, j, value);
        system.set(j, i, value);
      }
      double[] miss = Vectors.minus(points.moving().get(i), linear.apply(points.fixed().get(i)));
      System.arraycopy(miss, 0, misses.data, i * n, n);
    }
    for (int i = 0; i < size; i++) {
      system.add(i, i, i < count ? RIDGE : -RIDGE);
    }
    var solution = new DMatrixRMaj(size, n);
    CommonOps_DDRM.solve(system, misses, solution);
    coefficients = solution.data;
  }

  /**
   * The spline through at least one pair. The work grows with the cube of their number.
   *
   * @param guess supplies what the points leave open, such as the stretch across their plane
   */
  public static ThinPlateSpline of(PointPairs points, AffineTransform guess) {
    return new ThinPlateSpline(points, guess);
  }

  /** The spline as a field on a grid, or on a coarser one if the points are many. */
  public DisplacementField sampled(Grid grid, Workers workers) {
    double coarser = Math.pow(grid.shape().size() * (centres.length / MOST_TERMS), 1.0 / n);
    return DisplacementField.sampled(
        this,
        coarser > 1 ? grid.withSpacing(Vectors.times(grid.spacings(), coarser)) : grid,
        workers);
  }

  @Override
  public int dimension() {
    return n;
  }

  @Override
  public void apply(double[] point, double[] result) {
    double[] unit = new double[n];
    toUnit.apply(point, unit);
    linear.apply(point, result);
    int count = centres.length;
    for (int row = 0; row <= count + n; row++) {
      double value =
          row < count ? kernel(unit, centres[row]) : row < count + n ? unit[row - count] : 1;
      for (int axis = 0; axis < n; axis++) {
        result[axis] += value * coefficients[row * n + axis];
      }
    }
  }

  private double kernel(double[] a, double[] b) {
    double square = 0;
    for (int axis = 0; axis < n; axis++) {
      square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return n > 2 ? -Math.sqrt(square) : square > 0 ? square * Math.log(square) / 2 : 0;
  }
}
