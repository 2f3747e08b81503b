package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.jspecify.annotations.NonNull;

/**
 * Gauss-Newton steps on rigid, similar or affine poses. Both ends of a tie are moved as the point
 * midway between them is, so that shrinking the far end of a chain gains nothing.
 */
final class LinearPoseModel implements PoseModel {
  private static final int MOST_STEPS = 10;

  /** The fit ends when no image moves by more, in pixels. */
  private static final double SETTLED = 1e-4;

  /** A step that no tie asks for is held to about so many pixels. */
  private static final double DAMPING = 1e4;

  private final int dimension;

  /** The ways in which the linear part may change, as matrices row by row. */
  private final List<double[]> generators = new ArrayList<>();

  LinearPoseModel(Model model, int dimension) {
    if (model == Model.DEFORMABLE) {
      throw new IllegalArgumentException("A pose is linear");
    }
    this.dimension = dimension;
    double[] scale = new double[9];
    for (int row = 0; row < dimension; row++) {
      scale[4 * row] = 1;
      for (int column = 0; column < dimension; column++) {
        if (model == Model.AFFINE || model != Model.TRANSLATION && column < row) {
          double[] generator = new double[9];
          generator[3 * column + row] = model == Model.AFFINE ? 0 : -1;
          generator[3 * row + column] = 1;
          generators.add(generator);
        }
      }
    }
    if (model == Model.SIMILARITY) {
      generators.add(scale);
    }
  }

  @Override
  public List<Pose> fit(
      List<Pose> start, List<? extends @NonNull Link> links, ToDoubleFunction<Link> weight) {
    double[] weights = links.stream().mapToDouble(weight).toArray();
    // The unknowns are in pixels at this distance, which keeps the equations well scaled.
    double radius =
        links.stream()
            .flatMap(
                link -> link.ties().stream().map(tie -> start.get(link.from()).apply(tie.from())))
            .mapToDouble(Vectors::length)
            .reduce(1, Math::max);
    List<Pose> poses = start;
    for (int round = 0; round < MOST_STEPS; round++) {
      double[] step = step(poses, links, weights, radius);
      List<Pose> last = poses;
      poses =
          IntStream.range(0, last.size())
              .mapToObj(i -> moved(last.get(i), step, i, radius))
              .toList();
      if (Arrays.stream(step).allMatch(value -> Math.abs(value) < SETTLED)) {
        break;
      }
    }
    return poses;
  }

  /** The root mean square, since the gaps of a turn cancel in their mean. */
  @Override
  public double residual(List<Pose> poses, Link link) {
    return Math.sqrt(
        link.ties().stream()
            .mapToDouble(tie -> Math.pow(Vectors.length(link.gap(poses, tie)), 2))
            .average()
            .orElse(0));
  }

  private double[] step(
      List<Pose> poses, List<? extends @NonNull Link> links, double[] weights, double radius) {
    int own = dimension + generators.size();
    var problem = new SparseLeastSquares(own * poses.size());
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      SparseLeastSquares.Block block =
          problem.block(
              IntStream.of(link.from(), link.to())
                  .flatMap(image -> IntStream.range(own * image, own * (image + 1)))
                  .toArray());
      double total = link.ties().stream().mapToDouble(Tie::weight).sum();
      for (Tie tie : link.ties()) {
        double[] gap = link.gap(poses, tie);
        double[] middle =
            Vectors.plus(poses.get(link.to()).apply(tie.to()), Vectors.times(gap, 0.5));
        for (int axis = 0; axis < dimension; axis++) {
          double[] factors = new double[2 * own];
          factors[own + axis] = 1;
          for (int g = 0; g < generators.size(); g++) {
            double[] row = Arrays.copyOfRange(generators.get(g), 3 * axis, 3 * axis + 3);
            factors[own + dimension + g] = Vectors.dot(row, middle) / radius;
          }
          for (int k = 0; k < own; k++) {
            factors[k] = -factors[own + k];
          }
          block.add(factors, gap[axis], weights[i] * tie.weight() / total);
        }
      }
      block.close();
    }
    Components groups = Components.of(poses.size(), links);
    for (int i = 0; i < own * poses.size(); i++) {
      problem.prior(i, groups.of(i / own) == i / own ? PoseGraph.LEAST_ERROR : DAMPING);
    }
    return problem.solve();
  }

  /** The step is taken by the Cayley transform, which keeps a rigid pose exactly rigid. */
  private Pose moved(Pose pose, double[] step, int image, double radius) {
    int first = image * (dimension + generators.size());
    double[] shift = Arrays.copyOf(Arrays.copyOfRange(step, first, first + dimension), Pose.AXES);
    double[] half = new double[9];
    for (int g = 0; g < generators.size(); g++) {
      half =
          Vectors.plus(
              half, Vectors.times(generators.get(g), step[first + dimension + g] / radius / 2));
    }
    double[] unit = AffineTransform.identity(Pose.AXES).linear();
    AffineTransform back = AffineTransform.of(Vectors.minus(unit, half), new double[Pose.AXES]);
    return back.isInvertible()
        ? Pose.of(
            pose.affine()
                .then(AffineTransform.of(Vectors.plus(unit, half), shift))
                .then(back.inverse()))
        : pose;
  }
}
