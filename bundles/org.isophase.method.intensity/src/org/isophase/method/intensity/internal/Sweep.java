package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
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
 */
final class Sweep {
  /**
   * One heat: the resolution, the probes and the evaluations for each pose. It admits one in {@code
   * ratio} of the last heat's poses, or {@code least} if that is more.
   */
  private record Heat(double voxelsAcross, int points, int evaluations, int least, int ratio) {}

  private static final List<Heat> HEATS =
      List.of(
          new Heat(14, 300, 5, Integer.MAX_VALUE, 1),
          new Heat(14, 400, 7, 64, 4),
          new Heat(24, 1200, 9, 12, 6),
          new Heat(44, 4000, 14, 4, 12));

  /** Poses within so many voxels of a level are on their way to one optimum. */
  private static final double SAME_POSE = 1.5;

  private record Pose(AffineTransform fixedToMoving, double score) {}

  private Sweep() {}

  /** Returns the best pose, with the score of its best rival as evidence. */
  static RegistrationResult run(RegistrationRequest request, Monitor monitor) {
    Workers workers = monitor.workers();
    double coarsest = request.spacingFor(HEATS.getFirst().voxelsAcross);
    RegistrationRequest reversed = request.reversed();
    SamplePoints fixed = level(request, coarsest, 1000, 1, workers).points();
    SamplePoints moving =
        level(reversed, coarsest * request.magnification(), 1000, 1, workers).points();
    if (Math.min(fixed.count(), moving.count()) == 0) {
      return RegistrationResult.of(request.initial(), Evidence.NONE);
    }
    // The probes come from the scan that shows less, so that the right pose keeps them all in view.
    if (moving.radius() < fixed.radius() * request.magnification()) {
      RegistrationResult back = search(reversed, new Starts(reversed, moving, fixed), monitor);
      return RegistrationResult.of(back.affine().inverse(), back.evidence());
    }
    return search(request, new Starts(request, fixed, moving), monitor);
  }

  private static RegistrationResult search(
      RegistrationRequest request, Starts starts, Monitor monitor) {
    List<Pose> poses =
        IntStream.range(0, request.settings().get(IntensityMethod.STARTS))
            .mapToObj(i -> new Pose(starts.get(i), 0))
            .toList();
    for (int round = 0; round < HEATS.size(); round++) {
      Heat heat = HEATS.get(round);
      LinearLevel level =
          level(
              request,
              request.spacingFor(heat.voxelsAcross * (request.dimension() == 2 ? 2 : 1)),
              heat.points,
              poses.size() * heat.evaluations,
              monitor.workers());
      Model model =
          heat.voxelsAcross > HEATS.getFirst().voxelsAcross || request.model() == Model.TRANSLATION
              ? request.model()
              : Model.RIGID;
      List<Pose> ranked =
          improve(
              poses,
              level,
              heat,
              model,
              monitor.part((double) round / HEATS.size(), (round + 1.0) / HEATS.size()));
      Heat next = HEATS.get(Math.min(round + 1, HEATS.size() - 1));
      poses =
          distinct(
              ranked,
              level,
              request.magnification(),
              Math.max(next.least, ranked.size() / next.ratio));
    }
    Plot plot =
        Plot.of("The best poses of the sweep", "rank", "score")
            .withPoints(
                "poses",
                IntStream.rangeClosed(1, poses.size()).asDoubleStream().toArray(),
                poses.stream().mapToDouble(Pose::score).toArray());
    double rival =
        poses.size() > 1 && poses.getFirst().score > 0
            ? poses.get(1).score / poses.getFirst().score
            : 0;
    return RegistrationResult.of(
        poses.getFirst().fixedToMoving,
        Evidence.NONE.withFigure("best rival over winner", rival, "").withPlot(plot));
  }

  private static LinearLevel level(
      RegistrationRequest request, double spacing, int points, int evaluations, Workers workers) {
    Metric chosen = request.settings().get(IntensityMethod.MEASURE).metric();
    // A mean square has no zero point from which to weigh it against the overlap.
    Metric metric = chosen == Metrics.meanSquares() ? Metrics.correlation() : chosen;
    return LinearLevel.anywhere(Problem.of(request, metric), spacing, points, evaluations, workers);
  }

  private static List<Pose> improve(
      List<Pose> poses, LinearLevel level, Heat heat, Model model, Monitor monitor) {

    List<Pose> improved =
        new ArrayList<>(
            monitor
                .workers()
                .map(
                    poses.size(),
                    i -> {
                      monitor.progress((double) i / poses.size(), "searching all poses");
                      Evaluation end =
                          level
                              .descend(
                                  poses.get(i).fixedToMoving,
                                  model,
                                  0.05,
                                  heat.evaluations,
                                  Workers.SERIAL)
                              .getLast();
                      return new Pose(
                          end.fixedToMoving(),
                          -end.cost() * end.compared() / Math.max(1, level.points().count()));
                    }));
    improved.sort(Comparator.comparingDouble(Pose::score).reversed());
    return improved;
  }

  private static List<Pose> distinct(
      List<Pose> ranked, LinearLevel level, double magnification, int limit) {
    List<Pose> kept = new ArrayList<>();
    List<double[]> marks = new ArrayList<>();
    double near = SAME_POSE * level.spacing() * magnification;
    for (int i = 0; i < ranked.size() && kept.size() < limit; i++) {
      double[] mark = mark(ranked.get(i).fixedToMoving, level);
      if (!isNearAny(mark, marks, near * near)) {
        kept.add(ranked.get(i));
        marks.add(mark);
      }
    }
    return kept;
  }

  /** Coordinates in which the distance of two poses is about that between the probes' places. */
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
