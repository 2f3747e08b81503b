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
import org.isophase.tensor.Workers;

/**
 * A search over all poses: many starts take a few steps on tiny images, and the best go on to finer
 * ones.
 */
final class Sweep {
  /**
   * One heat: the resolution, the probes, the evaluations for each pose, and one in how many poses
   * goes on.
   */
  private record Heat(double voxelsAcross, int points, int evaluations, int ratio) {}

  private static final List<Heat> HEATS =
      List.of(new Heat(14, 400, 10, 8), new Heat(24, 1500, 14, 8), new Heat(44, 6000, 20, 1));
  private static final int LEAST_FINALISTS = 6;

  private record Pose(AffineTransform fixedToMoving, double score) {}

  private Sweep() {}

  /** Returns the best pose, with the score of its best rival as evidence. */
  static RegistrationResult run(RegistrationRequest request, Monitor monitor) {
    Workers workers = monitor.workers();
    double coarsest = request.spacingFor(HEATS.getFirst().voxelsAcross);
    RegistrationRequest reversed = request.reversed();
    Probes fixed = Level.anywhere(request, coarsest, 2000, workers).probes();
    Probes moving =
        Level.anywhere(reversed, coarsest * request.magnification(), 2000, workers).probes();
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
      Level level =
          Level.anywhere(
              request,
              request.spacingFor(heat.voxelsAcross * (request.dimension() == 2 ? 2 : 1)),
              heat.points,
              monitor.workers());
      Model model =
          round > 0 || request.model() == Model.TRANSLATION ? request.model() : Model.RIGID;
      List<Pose> ranked =
          improve(
              poses,
              level,
              heat,
              model,
              monitor.part((double) round / HEATS.size(), (round + 1.0) / HEATS.size()));
      poses = distinct(ranked, level, Math.max(LEAST_FINALISTS, ranked.size() / heat.ratio));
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

  private static List<Pose> improve(
      List<Pose> poses, Level level, Heat heat, Model model, Monitor monitor) {
    Measure chosen = level.request().settings().get(IntensityMethod.MEASURE);
    // A mean square has no zero point from which to weigh it against the overlap.
    Measure measure = chosen == Measure.MEAN_SQUARES ? Measure.CORRELATION : chosen;
    List<Pose> improved =
        new ArrayList<>(
            monitor
                .workers()
                .map(
                    poses.size(),
                    i -> {
                      monitor.progress((double) i / poses.size(), "searching all poses");
                      Objective.Value end =
                          QuasiNewton.descend(
                                  level.objective(measure, model),
                                  poses.get(i).fixedToMoving,
                                  level.spacing(),
                                  0.05,
                                  heat.evaluations,
                                  Workers.SERIAL)
                              .getLast();
                      return new Pose(
                          end.fixedToMoving(),
                          -end.cost() * end.compared() / Math.max(1, level.probes().count()));
                    }));
    improved.sort(Comparator.comparingDouble(Pose::score).reversed());
    return improved;
  }

  private static List<Pose> distinct(List<Pose> ranked, Level level, int limit) {
    List<Pose> kept = new ArrayList<>();
    int n = level.request().dimension();
    double[] centre = Arrays.copyOf(level.probes().centre(), n);
    for (Pose pose : ranked) {
      if (kept.size() < limit
          && kept.stream()
              .allMatch(
                  other ->
                      other.fixedToMoving.distance(
                              pose.fixedToMoving, centre, level.probes().radius())
                          > 1.5 * level.spacing() * level.request().magnification())) {
        kept.add(pose);
      }
    }
    return kept;
  }
}
