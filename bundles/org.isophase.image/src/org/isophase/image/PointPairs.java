package org.isophase.image;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.isophase.tensor.Statistics;

/**
 * Weighted points of the fixed space, each with its partner in the moving one, and the linear
 * transforms of least squared error between them. Each fit takes from a guess what the points leave
 * open, such as the turn about a line of points. The arrays must not change.
 *
 * @param fixed the points of the fixed space
 * @param moving their partners
 */
public record PointPairs(List<double[]> fixed, List<double[]> moving, double[] weights) {
  /** No pair at all. */
  public static final PointPairs NONE = of(List.of(), List.of());

  private static final int ROBUST_ROUNDS = 5;

  /** A pair that misses a fit by so many times the median is an outlier. */
  private static final double OUTLIER = 3;

  /** The weight of the guess beside the points: it counts only where they say nothing. */
  private static final double PRIOR = 1e-9;

  /** Checks the counts, and copies the lists. */
  public PointPairs {
    if (fixed.size() != moving.size() || fixed.size() != weights.length) {
      throw new IllegalArgumentException(
          fixed.size()
              + " points cannot pair with "
              + moving.size()
              + " under "
              + weights.length
              + " weights");
    }
    fixed = List.copyOf(fixed);
    moving = List.copyOf(moving);
  }

  /** Pairs points in their order, each with the weight 1. */
  public static PointPairs of(List<double[]> fixed, List<double[]> moving) {
    return new PointPairs(fixed, moving, fixed.stream().mapToDouble(_ -> 1).toArray());
  }

  /** These pairs with other weights, none of them negative. */
  public PointPairs weighted(double... others) {
    return new PointPairs(fixed, moving, others.clone());
  }

  /** These pairs and another, of weight 1. */
  public PointPairs with(double[] inFixed, double[] inMoving) {
    return new PointPairs(
        Stream.concat(fixed.stream(), Stream.of(inFixed)).toList(),
        Stream.concat(moving.stream(), Stream.of(inMoving)).toList(),
        DoubleStream.concat(Arrays.stream(weights), DoubleStream.of(1)).toArray());
  }

  /** These pairs with the sides exchanged. */
  public PointPairs reversed() {
    return new PointPairs(moving, fixed, weights);
  }

  /** The weight of a pair. */
  public double weight(int pair) {
    return weights[pair];
  }

  /** The number of pairs. */
  public int size() {
    return weights.length;
  }

  /** The distance that a transform leaves between the points of each pair, in the moving space. */
  public double[] distances(Transform fixedToMoving) {
    return IntStream.range(0, size())
        .mapToDouble(i -> Vectors.distance(fixedToMoving.apply(fixed.get(i)), moving.get(i)))
        .toArray();
  }

  /** The guess, shifted. */
  public AffineTransform fitTranslation(AffineTransform guess) {
    return Arrays.stream(weights).sum() > 0
        ? guess.taking(centroid(fixed), centroid(moving))
        : guess;
  }

  /** The best rotation and shift (Kabsch, 1976). It never mirrors. */
  public AffineTransform fitRigid(AffineTransform guess) {
    int n = guess.dimension();
    DMatrixRMaj covariance = moments(moving, fixed, n);
    double size = CommonOps_DDRM.elementMaxAbs(covariance);
    CommonOps_DDRM.addEquals(
        covariance, size > 0 ? PRIOR * size : 1, DMatrixRMaj.wrap(n, n, guess.linear()));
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
    return placed(CommonOps_DDRM.mult(left, right, new DMatrixRMaj(n, n)).getData(), guess);
  }

  /** The best rotation, scale and shift (Umeyama, 1991). */
  public AffineTransform fitSimilarity(AffineTransform guess) {
    int n = guess.dimension();
    double[] turn = fitRigid(guess).linear();
    double scale =
        Vectors.dot(turn, moments(moving, fixed, n).getData())
            / CommonOps_DDRM.trace(moments(fixed, fixed, n));
    return placed(
        Vectors.times(turn, scale > 0 ? scale : Math.pow(Math.abs(guess.determinant()), 1.0 / n)),
        guess);
  }

  /** The best affine transform. */
  public AffineTransform fitAffine(AffineTransform guess) {
    return fitAffine(guess, PRIOR);
  }

  /**
   * The best affine transform under a ridge, for noisy points that lie nearly in a plane.
   *
   * @param ridge along a direction with less than this share of the points' variance, the guess
   *     prevails
   */
  public AffineTransform fitAffine(AffineTransform guess, double ridge) {
    int n = guess.dimension();
    DMatrixRMaj own = moments(fixed, fixed, n);
    DMatrixRMaj mixed = moments(moving, fixed, n);
    double spread = CommonOps_DDRM.trace(own);
    double prior = spread > 0 ? ridge * spread : 1;
    CommonOps_DDRM.addEquals(own, prior, CommonOps_DDRM.identity(n));
    CommonOps_DDRM.addEquals(mixed, prior, DMatrixRMaj.wrap(n, n, guess.linear()));
    var linear = new DMatrixRMaj(n, n);
    CommonOps_DDRM.transpose(mixed);
    CommonOps_DDRM.solve(own, mixed, linear);
    CommonOps_DDRM.transpose(linear);
    return placed(linear.getData(), guess);
  }

  /** Repeats a fit without the pairs that miss it by far more than most do. */
  public AffineTransform fitWithoutOutliers(Function<PointPairs, AffineTransform> fit) {
    AffineTransform found = fit.apply(this);
    for (int round = 0; round < ROBUST_ROUNDS; round++) {
      double[] left = distances(found);
      double limit =
          OUTLIER
              * Statistics.median(
                  IntStream.range(0, size()).filter(i -> weights[i] > 0).mapToDouble(i -> left[i]));
      double[] kept = new double[size()];
      Arrays.setAll(kept, i -> left[i] <= limit ? weights[i] : 0);
      found = fit.apply(weighted(kept));
    }
    return found;
  }

  private AffineTransform placed(double[] linear, AffineTransform guess) {
    return fitTranslation(AffineTransform.of(linear, guess.offset()));
  }

  /** The weighted sum of a bᵀ about the two centroids. */
  private DMatrixRMaj moments(List<double[]> a, List<double[]> b, int n) {
    var sum = new DMatrixRMaj(n, n);
    if (Arrays.stream(weights).sum() > 0) {
      double[] centreA = centroid(a);
      double[] centreB = centroid(b);
      for (int pair = 0; pair < size(); pair++) {
        double[] p = a.get(pair);
        double[] q = b.get(pair);
        for (int i = 0; i < n * n; i++) {
          sum.data[i] += weights[pair] * (p[i / n] - centreA[i / n]) * (q[i % n] - centreB[i % n]);
        }
      }
    }
    return sum;
  }

  /** Taken about one of the points, so that equal points have no spread from rounding. */
  private double[] centroid(List<double[]> points) {
    double[] origin =
        points.get(IntStream.range(0, size()).filter(i -> weights[i] > 0).findFirst().orElse(0));
    double[] sum = new double[origin.length];
    for (int pair = 0; pair < size(); pair++) {
      for (int axis = 0; axis < sum.length; axis++) {
        sum[axis] += weights[pair] * (points.get(pair)[axis] - origin[axis]);
      }
    }
    return Vectors.plus(origin, Vectors.times(sum, 1 / Arrays.stream(weights).sum()));
  }
}
