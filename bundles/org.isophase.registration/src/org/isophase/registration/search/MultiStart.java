package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.optimise.Evaluation;
import org.isophase.registration.optimise.LinearLevel;
import org.isophase.registration.optimise.SamplePoints;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Workers;

/**
 * A search over all poses: many starts take a few steps on tiny images, and the best go on to finer
 * ones.
 *
 * @param starts the first 12 keep near the given orientation, 48 meet any turn of a picture and 600
 *     any of a volume, and later ones add shifts
 */
public record MultiStart(Metric metric, int starts) {
  /**
   * The resolution, and the sample points and evaluations for each pose. A round admits one in
   * {@code ratio} of the last round's poses, or {@code least} if that is more.
   */
  private record Round(double voxelsAcross, int points, int evaluations, int least, int ratio) {}

  private static final List<Round> ROUNDS =
      List.of(
          new Round(14, 300, 5, Integer.MAX_VALUE, 1),
          new Round(14, 400, 7, 64, 4),
          new Round(24, 1200, 9, 12, 6),
          new Round(44, 4000, 14, 4, 12));

  /** Poses within so many voxels of a level are on their way to one optimum. */
  private static final double SAME_POSE = 1.5;

  /** A descent ends with a step of this share of a voxel. */
  private static final double TOLERANCE = 0.05;

  /** A few distinct poses in the request's linear model, the best first; at least one. */
  public List<ScoredPose> search(RegistrationRequest pair, Monitor monitor) {
    Workers workers = monitor.workers();
    double coarsest = pair.spacingFor(ROUNDS.getFirst().voxelsAcross);
    RegistrationRequest reversed = pair.reversed();
    SamplePoints fixed = level(pair, coarsest, 1000, 1, workers).points();
    SamplePoints moving =
        level(reversed, coarsest * pair.magnification(), 1000, 1, workers).points();
    if (Math.min(fixed.count(), moving.count()) == 0) {
      return List.of(new ScoredPose(pair.initial(), 0));
    }
    // The points come from the scan that shows less, so that the right pose keeps them all in view.
    return moving.radius() < fixed.radius() * pair.magnification()
        ? search(reversed, new StartPoses(reversed, moving, fixed), monitor).stream()
            .map(ScoredPose::inverse)
            .toList()
        : search(pair, new StartPoses(pair, fixed, moving), monitor);
  }

  /** The scores of a search's poses, and how near the second comes to the first. */
  public static Evidence evidence(List<ScoredPose> poses) {
    double best = poses.getFirst().score();
    return Evidence.NONE
        .withFigure(
            "best rival over winner",
            poses.size() > 1 && best > 0 ? poses.get(1).score() / best : 0,
            "")
        .withPlot(
            Plot.of("The best poses of the search", "rank", "score")
                .withPoints(
                    "poses",
                    IntStream.rangeClosed(1, poses.size()).asDoubleStream().toArray(),
                    poses.stream().mapToDouble(ScoredPose::score).toArray()));
  }

  private List<ScoredPose> search(RegistrationRequest pair, StartPoses from, Monitor monitor) {
    List<ScoredPose> poses =
        IntStream.range(0, starts).mapToObj(i -> new ScoredPose(from.get(i), 0)).toList();
    for (int i = 0; i < ROUNDS.size(); i++) {
      Round round = ROUNDS.get(i);
      LinearLevel level =
          level(
              pair,
              pair.spacingFor(round.voxelsAcross * (pair.dimension() == 2 ? 2 : 1)),
              round.points,
              poses.size() * round.evaluations,
              monitor.workers());
      Model model =
          round.voxelsAcross > ROUNDS.getFirst().voxelsAcross || pair.model() == Model.TRANSLATION
              ? pair.model()
              : Model.RIGID;
      Monitor part = monitor.part((double) i / ROUNDS.size(), (i + 1.0) / ROUNDS.size());
      List<ScoredPose> ranked = improve(poses, level, round.evaluations, model, part);
      Round next = ROUNDS.get(Math.min(i + 1, ROUNDS.size() - 1));
      poses =
          distinct(
              ranked,
              level,
              pair.magnification(),
              Math.max(next.least, ranked.size() / next.ratio));
    }
    return poses;
  }

  private LinearLevel level(
      RegistrationRequest pair, double spacing, int points, int evaluations, Workers workers) {
    // A mean square has no zero point from which to weigh it against the overlap.
    Metric used = metric == Metrics.meanSquares() ? Metrics.correlation() : metric;
    return LinearLevel.anywhere(Problem.of(pair, used), spacing, points, evaluations, workers);
  }

  private static List<ScoredPose> improve(
      List<ScoredPose> poses, LinearLevel level, int evaluations, Model model, Monitor monitor) {
    return monitor
        .workers()
        .map(
            poses.size(),
            i -> {
              monitor.progress((double) i / poses.size(), "searching all poses");
              AffineTransform start = poses.get(i).fixedToMoving();
              Evaluation end =
                  level.descend(start, model, TOLERANCE, evaluations, Workers.SERIAL).getLast();
              return new ScoredPose(
                  end.fixedToMoving(),
                  -end.cost() * end.compared() / Math.max(1, level.points().count()));
            })
        .stream()
        .sorted(ScoredPose.BEST_FIRST)
        .toList();
  }

  private static List<ScoredPose> distinct(
      List<ScoredPose> ranked, LinearLevel level, double magnification, int limit) {
    List<ScoredPose> kept = new ArrayList<>();
    List<double[]> marks = new ArrayList<>();
    double near = SAME_POSE * level.spacing() * magnification;
    for (int i = 0; i < ranked.size() && kept.size() < limit; i++) {
      double[] mark = mark(ranked.get(i).fixedToMoving(), level);
      if (!isNearAny(mark, marks, near * near)) {
        kept.add(ranked.get(i));
        marks.add(mark);
      }
    }
    return kept;
  }

  /** Coordinates in which the distance of two poses is about that between the sample points. */
  private static double[] mark(AffineTransform pose, LinearLevel level) {
    int n = pose.dimension();
    double[] mark = Arrays.copyOf(pose.apply(Arrays.copyOf(level.points().centre(), n)), n + n * n);
    System.arraycopy(
        Vectors.times(pose.linear(), level.points().radius() / Math.sqrt(n)), 0, mark, n, n * n);
    return mark;
  }

  private static boolean isNearAny(double[] mark, List<double[]> others, double squareDistance) {
    for (double[] other : others) {
      double square = 0;
      for (int i = 0; i < mark.length && square <= squareDistance; i++) {
        square += (mark[i] - other[i]) * (mark[i] - other[i]);
      }
      if (square <= squareDistance) {
        return true;
      }
    }
    return false;
  }
}
