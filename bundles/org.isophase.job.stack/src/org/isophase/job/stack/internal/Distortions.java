package org.isophase.job.stack.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Takes out what cutting and mounting did to each section. A point of the anatomy moves smoothly
 * from section to section, while each section's own distortion is new. So each point's path through
 * the stack is smoothed, and the section is bent by what that took away.
 *
 * @param poses rigid ones, from each section to a slice of the volume
 * @param nodes the points whose paths are followed
 */
record Distortions(Model model, List<AffineTransform> poses, Grid nodes) {
  /** A deformation is given on at most so many nodes each way. */
  static final int MOST_NODES = 64;

  /** And on no more than one in so many pixels. */
  private static final int PITCH = 4;

  /** The standard deviation, in sections, of the window in which a path counts as straight. */
  private static final double WINDOW = 2.5;

  private static final int REACH = 7;

  /** No area shrinks below this share. */
  private static final double LEAST_JACOBIAN = 0.2;

  static int nodes(Model model, LargeGrid grid) {
    return model == Model.DEFORMABLE
        ? Math.clamp(grid.region().length(0) / PITCH, PITCH, MOST_NODES)
        : PITCH;
  }

  /**
   * Replaces the transforms from the volume to some sections.
   *
   * @param steps from each of those sections to the next
   */
  void remove(
      List<Integer> sections, List<Transform> steps, List<Transform> transforms, Workers workers) {
    List<double[]> points =
        IntStream.range(0, nodes.shape().size()).mapToObj(nodes::point).toList();
    List<float[]> moves =
        workers.map(
            steps.size(), k -> moves(points, sections.get(k), steps.get(k), sections.get(k + 1)));
    List<Transform> found =
        workers.map(
            sections.size(),
            k ->
                transform(
                    points, excursion(sections, moves, k), poses.get(sections.get(k)).inverse()));
    IntStream.range(0, sections.size()).forEach(k -> transforms.set(sections.get(k), found.get(k)));
  }

  /** How far each point moves between two slices, as x and y in turn. */
  private float[] moves(List<double[]> points, int from, Transform step, int to) {
    Transform path = Transform.chain(List.of(poses.get(from).inverse(), step, poses.get(to)));
    float[] moves = new float[2 * points.size()];
    for (int i = 0; i < points.size(); i++) {
      double[] move = Vectors.minus(path.apply(points.get(i)), points.get(i));
      moves[2 * i] = (float) move[0];
      moves[2 * i + 1] = (float) move[1];
    }
    return moves;
  }

  /** How far each point of one section lies off the line that is fitted to its path. */
  private double[] excursion(List<Integer> sections, List<float[]> moves, int own) {
    int first = Math.max(0, own - REACH);
    double[] z =
        IntStream.range(first, Math.min(sections.size(), own + REACH + 1))
            .mapToDouble(k -> sections.get(k) - sections.get(own))
            .toArray();
    double[] weights =
        Arrays.stream(z).map(at -> Math.exp(-at * at / (2 * WINDOW * WINDOW))).toArray();
    double total = Arrays.stream(weights).sum();
    double mean = Vectors.dot(weights, z) / total;
    double spread =
        IntStream.range(0, z.length).mapToDouble(k -> weights[k] * Math.pow(z[k] - mean, 2)).sum()
            + Double.MIN_NORMAL;
    double[] excursion = new double[2 * nodes.shape().size()];
    // A move counts for every section beyond it, each by its share of the line's value at z = 0.
    double beyond = 0;
    for (int k = z.length - 1; k > 0; k--) {
      beyond += weights[k] * (1 / total - mean * (z[k] - mean) / spread);
      double factor = (first + k <= own ? 1 : 0) - beyond;
      float[] move = moves.get(first + k - 1);
      Arrays.setAll(excursion, i -> excursion[i] + factor * move[i]);
    }
    return excursion;
  }

  private Transform transform(
      List<double[]> points, double[] excursion, AffineTransform toSection) {
    IntFunction<double[]> move = i -> new double[] {excursion[2 * i], excursion[2 * i + 1]};
    if (model != Model.DEFORMABLE) {
      var pairs =
          PointPairs.of(
              points,
              IntStream.range(0, points.size())
                  .mapToObj(i -> Vectors.plus(points.get(i), move.apply(i)))
                  .toList());
      AffineTransform still = AffineTransform.identity(2);
      return (model == Model.AFFINE ? pairs.fitAffine(still) : pairs.fitSimilarity(still))
          .then(toSection);
    }
    float[][] steps = new float[2][points.size()];
    for (int i = 0; i < points.size(); i++) {
      double[] step = nodes.physicalToIndex().applyToVector(move.apply(i));
      steps[0][i] = (float) step[0];
      steps[1][i] = (float) step[1];
    }
    return new DisplacementField(nodes, steps, toSection).unfolded(LEAST_JACOBIAN, Workers.SERIAL);
  }
}
