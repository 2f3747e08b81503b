package org.isophase.method.axes.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;

/**
 * Where a rigid body lies.
 *
 * @param axes the paper's S: a rotation whose columns are the principal axes, the longest first
 * @param radii the standard deviation of the mass along each axis
 */
record Body(double[] centre, AffineTransform axes, double[] radii) {
  /** The body with this mass in each voxel; empty if there is no mass. */
  static Optional<Body> of(ScalarImage mass) {
    Grid grid = mass.grid();
    int n = grid.dimension();
    double[] sums = new double[16];
    for (int row = 0; row < grid.shape().lines(0); row++) {
      addRow(mass, row, sums);
    }
    if (!(sums[15] > 0)) {
      return Optional.empty();
    }
    double[] mean = new double[n];
    Arrays.setAll(mean, axis -> sums[12 + axis] / sums[15]);
    double[] moments = new double[n * n];
    // A voxel is a box, not a point: its own width adds a twelfth.
    Arrays.setAll(
        moments,
        i ->
            sums[4 * (i / n) + i % n] / sums[15]
                - mean[i / n] * mean[i % n]
                + (i / n == i % n ? 1 / 12.0 : 0));
    DMatrixRMaj toPhysical = DMatrixRMaj.wrap(n, n, grid.indexToPhysical().linear());
    DMatrixRMaj inertia =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(toPhysical, DMatrixRMaj.wrap(n, n, moments), new DMatrixRMaj(n, n)),
            toPhysical,
            new DMatrixRMaj(n, n));
    return Optional.of(diagonalised(grid.indexToPhysical().apply(mean), inertia));
  }

  /** The geometric mean of the radii. */
  double size() {
    return Math.exp(Arrays.stream(radii).map(Math::log).average().orElseThrow());
  }

  /** The least relative difference between two radii. Near 0, their axes are not defined. */
  double separation() {
    return IntStream.range(1, radii.length)
        .mapToDouble(i -> 1 - radii[i] / radii[i - 1])
        .min()
        .orElseThrow();
  }

  /** Adds mass · p · pᵀ for the homogeneous indices p of a row. */
  private static void addRow(ScalarImage mass, int row, double[] sums) {
    Shape shape = mass.grid().shape();
    double total = 0;
    double first = 0;
    double second = 0;
    for (int x = 0; x < shape.length(0); x++) {
      double weight = mass.values()[row * shape.length(0) + x];
      total += weight;
      first += weight * x;
      second += weight * x * x;
    }
    double[] point = {1, row % shape.length(1), row / shape.length(1), 1};
    for (int i = 0; i < 16; i++) {
      sums[i] +=
          point[i / 4] * point[i % 4] * (i == 0 ? second : i < 4 || i % 4 == 0 ? first : total);
    }
  }

  private static Body diagonalised(double[] centre, DMatrixRMaj inertia) {
    int n = centre.length;
    // The singular vectors of a positive definite matrix are its eigenvectors.
    var svd = DecompositionFactory_DDRM.svd(n, n, true, false, false);
    svd.decompose(inertia);
    double[] values = svd.getSingularValues();
    DMatrixRMaj vectors = svd.getU(null, false);
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] columns = new double[n * n];
    Arrays.setAll(columns, i -> vectors.get(i / n, order[i % n]));
    AffineTransform axes = AffineTransform.of(columns, new double[n]);
    return new Body(
        centre,
        AffineTransform.scaling(Math.signum(axes.determinant())).withDimension(n).then(axes),
        Arrays.stream(order).mapToDouble(i -> Math.sqrt(values[i])).toArray());
  }
}
