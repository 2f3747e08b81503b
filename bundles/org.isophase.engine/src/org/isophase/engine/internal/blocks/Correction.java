package org.isophase.engine.internal.blocks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.isophase.api.Model;
import org.isophase.engine.Landmarks;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The motion that takes blocks to their matches. */
final class Correction {
  private static final int ROUNDS = 5;

  /** A match that misses the fit by so many times the median is left out. */
  private static final double OUTLIER = 3;

  /** The standard deviation of the kernel that spreads an offset, in distances between blocks. */
  private static final double KERNEL_WIDTH = 0.85;

  /** How much of an offset may be the block's own, beside what it shares with its neighbours. */
  private static final List<Double> NOISES = List.of(0.01, 0.1, 1.0, 10.0, 100.0);

  /**
   * The weights of the blocks' kernels.
   *
   * @param error how far the offsets lie from what the other blocks predict for them
   */
  private record Regression(DMatrixRMaj weights, double error) {}

  private Correction() {}

  /** The linear motion of a model that fits most matches best. */
  static AffineTransform linear(List<Match> matches, Model model) {
    AffineTransform motion = fit(matches, model);
    for (int round = 0; round < ROUNDS; round++) {
      List<Match> left = left(matches, motion);
      double limit = OUTLIER * Match.quantile(left, 0.5);
      motion =
          fit(
              IntStream.range(0, left.size())
                  .filter(i -> Vectors.length(left.get(i).offset()) <= limit)
                  .mapToObj(matches::get)
                  .toList(),
              model);
    }
    return motion;
  }

  private static List<Match> left(List<Match> matches, AffineTransform motion) {
    return matches.stream()
        .map(
            match ->
                new Match(
                    match.centre(), Vectors.minus(match.partner(), motion.apply(match.centre()))))
        .toList();
  }

  private static AffineTransform fit(List<Match> matches, Model model) {
    var pairs =
        new Landmarks(
            matches.stream().map(Match::centre).toList(),
            matches.stream().map(Match::partner).toList());
    double[] from = mean(pairs.fixed());
    double[] to = mean(pairs.moving());
    AffineTransform still = AffineTransform.identity(from.length);
    double[] scale = new double[from.length];
    Arrays.fill(scale, Math.sqrt(spread(pairs.moving()) / spread(pairs.fixed())));
    return (switch (model) {
          case TRANSLATION -> still;
          case RIGID -> pairs.fit(still);
          case SIMILARITY -> pairs.fit(still).then(AffineTransform.scaling(scale));
          case AFFINE, DEFORMABLE ->
              affine(matches, from, Vectors.minus(to, from), spread(pairs.fixed()));
        })
        .taking(from, to);
  }

  private static AffineTransform affine(
      List<Match> matches, double[] centre, double[] shift, double spread) {
    int n = centre.length;
    // Blocks in one plane say nothing about the direction across it, which this leaves alone.
    DMatrixRMaj moments = CommonOps_DDRM.identity(n);
    CommonOps_DDRM.scale(1e-4 * spread, moments);
    DMatrixRMaj mixed = new DMatrixRMaj(n, n);
    for (Match match : matches) {
      DMatrixRMaj place = DMatrixRMaj.wrap(n, 1, Vectors.minus(match.centre(), centre));
      CommonOps_DDRM.multAddTransB(place, place, moments);
      CommonOps_DDRM.multAddTransB(
          DMatrixRMaj.wrap(n, 1, Vectors.minus(match.offset(), shift)), place, mixed);
    }
    CommonOps_DDRM.invert(moments);
    DMatrixRMaj linear = CommonOps_DDRM.identity(n);
    CommonOps_DDRM.multAdd(mixed, moments, linear);
    return AffineTransform.of(linear.getData(), new double[n]);
  }

  private static double[] mean(List<double[]> points) {
    return Vectors.times(points.stream().reduce(Vectors::plus).orElseThrow(), 1.0 / points.size());
  }

  private static double spread(List<double[]> points) {
    double[] mean = mean(points);
    return points.stream().mapToDouble(point -> Math.pow(Vectors.distance(point, mean), 2)).sum();
  }

  /**
   * A field after the offsets of blocks, which are spread by Gaussian process regression as far as
   * they predict each other.
   *
   * @param apart the distance between neighbouring blocks
   */
  static DisplacementField bent(
      DisplacementField field, List<Match> matches, double apart, Workers workers) {
    int n = field.dimension();
    int count = matches.size();
    Grid grid = field.grid();
    DMatrixRMaj weights =
        NOISES.stream()
            .map(noise -> regress(matches, apart, noise))
            .min(Comparator.comparingDouble(Regression::error))
            .orElseThrow()
            .weights;
    // The sum over all blocks is taken on a lattice that is just fine enough for it.
    double[] spacings =
        Arrays.stream(grid.spacings()).map(own -> Math.max(own, apart / 6)).toArray();
    int[] lengths = grid.shape().lengths();
    Arrays.setAll(lengths, a -> (int) Math.ceil(lengths[a] * grid.spacing(a) / spacings[a]) + 1);
    Grid lattice = grid.resized(Shape.of(lengths), spacings);
    float[][] steps = new float[n][lattice.shape().size()];
    workers.forEach(
        steps[0].length,
        node -> {
          double[] point =
              lattice
                  .indexToPhysical()
                  .apply(Arrays.stream(lattice.shape().index(node)).asDoubleStream().toArray());
          double[] sum = new double[n];
          for (int i = 0; i < count; i++) {
            double weight = weight(point, matches.get(i).centre(), apart);
            for (int axis = 0; axis < n; axis++) {
              sum[axis] += weight * weights.get(i, axis);
            }
          }
          double[] step = lattice.physicalToIndex().applyToVector(sum);
          IntStream.range(0, n).forEach(axis -> steps[axis][node] = (float) step[axis]);
        });
    return field.after(
        new DisplacementField(lattice, steps, AffineTransform.identity(n)).on(grid, workers),
        workers);
  }

  private static Regression regress(List<Match> matches, double apart, double noise) {
    int count = matches.size();
    int n = matches.getFirst().centre().length;
    DMatrixRMaj kernel = new DMatrixRMaj(count, count);
    DMatrixRMaj offsets = new DMatrixRMaj(count, n);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        kernel.set(i, j, weight(matches.get(i).centre(), matches.get(j).centre(), apart));
      }
      kernel.add(i, i, noise);
      System.arraycopy(matches.get(i).offset(), 0, offsets.getData(), i * n, n);
    }
    CommonOps_DDRM.invert(kernel);
    DMatrixRMaj weights = CommonOps_DDRM.mult(kernel, offsets, new DMatrixRMaj(count, n));
    double error = 0;
    for (int i = 0; i < count * n; i++) {
      error += Math.abs(weights.get(i) / kernel.get(i / n, i / n));
    }
    return new Regression(weights, error);
  }

  private static double weight(double[] one, double[] other, double apart) {
    double distance = Vectors.distance(one, other) / (KERNEL_WIDTH * apart);
    return Math.exp(-distance * distance / 2);
  }
}
