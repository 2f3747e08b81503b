package org.isophase.engine;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Points of the fixed image, each with its partner in the moving one. */
public record Landmarks(List<double[]> fixed, List<double[]> moving) {
  /** No pair at all. */
  public static final Landmarks NONE = new Landmarks(List.of(), List.of());

  /** Checks that every point has a partner. */
  public Landmarks {
    if (fixed.size() != moving.size()) {
      throw new IllegalArgumentException(
          fixed.size() + " points cannot pair with " + moving.size());
    }
  }

  /** The number of pairs. */
  public int size() {
    return fixed.size();
  }

  /** These pairs and another. */
  public Landmarks with(double[] inFixed, double[] inMoving) {
    return new Landmarks(
        Stream.concat(fixed.stream(), Stream.of(inFixed)).toList(),
        Stream.concat(moving.stream(), Stream.of(inMoving)).toList());
  }

  /** The distance that a transform leaves between the points of each pair. */
  public DoubleSummaryStatistics errors(Transform fixedToMoving) {
    return IntStream.range(0, size())
        .mapToDouble(i -> Vectors.distance(fixedToMoving.apply(fixed.get(i)), moving.get(i)))
        .summaryStatistics();
  }

  /**
   * The rigid motion of least squared error (Kabsch, 1976). What too few pairs leave open is taken
   * from a guess.
   */
  public AffineTransform fit(AffineTransform guess) {
    int n = guess.dimension();
    double[] from = centroid(fixed);
    double[] to = centroid(moving);
    DMatrixRMaj covariance = new DMatrixRMaj(n, n);
    for (int pair = 0; pair < size(); pair++) {
      CommonOps_DDRM.multAddTransB(
          DMatrixRMaj.wrap(n, 1, Vectors.minus(moving.get(pair), to)),
          DMatrixRMaj.wrap(n, 1, Vectors.minus(fixed.get(pair), from)),
          covariance);
    }
    double size = CommonOps_DDRM.elementMaxAbs(covariance);
    CommonOps_DDRM.addEquals(
        covariance, size > 0 ? 1e-9 * size : 1, DMatrixRMaj.wrap(n, n, guess.linear()));
    var svd = DecompositionFactory_DDRM.svd(n, n, true, true, true);
    svd.decompose(covariance);
    DMatrixRMaj left = svd.getU(new DMatrixRMaj(n, n), false);
    DMatrixRMaj right = svd.getV(new DMatrixRMaj(n, n), true);
    if (CommonOps_DDRM.det(left) * CommonOps_DDRM.det(right) < 0) {
      double[] values = svd.getSingularValues();
      int least =
          IntStream.range(0, n).reduce((a, b) -> values[a] <= values[b] ? a : b).orElseThrow();
      CommonOps_DDRM.scaleCol(-1, left, least);
    }
    return AffineTransform.of(
            CommonOps_DDRM.mult(left, right, new DMatrixRMaj(n, n)).getData(), new double[n])
        .taking(from, to);
  }

  private static double[] centroid(List<double[]> points) {
    return Vectors.times(points.stream().reduce(Vectors::plus).orElseThrow(), 1.0 / points.size());
  }
}
