package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Vectors;
import org.isophase.tensor.Statistics;
import org.jspecify.annotations.NonNull;

/**
 * The poses of many images that fit all links between pairs best, once those that the others refute
 * are dropped. Groups of images that no link joins stay near where they started.
 *
 * {@snippet :
 * PoseGraph<Match> graph = PoseGraph.solve(start, links, PoseModel.translation(), 0.7);
 * Pose third = graph.poses().get(2);
 * }
 *
 * @param <L> the caller's kind of link
 */
public record PoseGraph<L extends Link>(
    List<Pose> poses, List<L> kept, List<L> dropped, PoseModel model) {
  /** No link counts as better than this, in pixels, so that a false one cannot overrule others. */
  static final double LEAST_ERROR = 0.05;

  /** No link is dropped for a residual of less than this many times its own error. */
  private static final double OUTLYING = 5;

  private static final int REWEIGHTINGS = 8;

  /**
   * Fits a model to those of the links that are matches.
   *
   * @param start a pose for each image
   * @param tolerance no link is dropped for a smaller residual
   */
  public static <L extends @NonNull Link> PoseGraph<L> solve(
      List<Pose> start, List<L> links, PoseModel model, double tolerance) {
    List<L> kept = new ArrayList<>(links.stream().filter(Link::isMatch).toList());
    List<L> dropped = new ArrayList<>();
    while (true) {
      List<Pose> poses =
          model.fit(
              start, kept, link -> 1 / (Math.pow(link.error(), 2) + LEAST_ERROR * LEAST_ERROR));
      var graph = new PoseGraph<>(poses, List.copyOf(kept), List.copyOf(dropped), model);
      List<L> worst = graph.worst(tolerance);
      if (worst.isEmpty()) {
        return graph;
      }
      List<L> surer = model.isRobust() ? worst : graph.leastAbsolute().worst(tolerance);
      worst = surer.isEmpty() ? worst : surer;
      kept.removeAll(new HashSet<>(worst));
      dropped.addAll(worst);
    }
  }

  /** The groups that the kept links join. */
  public Components components() {
    return Components.of(poses.size(), kept);
  }

  /** The kept links that chance does not explain: those that are sure, or that a loop confirms. */
  public List<L> trusted() {
    return Stream.concat(
            Components.onLoops(poses.size(), kept).stream(), kept.stream().filter(Link::isSure))
        .toList();
  }

  /** The origin of each pose. */
  public List<double[]> origins() {
    return poses.stream().map(Pose::origin).toList();
  }

  /** The same links with other poses. */
  public PoseGraph<L> withPoses(List<Pose> others) {
    return new PoseGraph<>(others, kept, dropped, model);
  }

  /** The same, with each image moved to another origin. */
  public PoseGraph<L> withOrigins(List<double[]> origins) {
    return withPoses(
        IntStream.range(0, poses.size())
            .mapToObj(i -> poses.get(i).withOrigin(origins.get(i)))
            .toList());
  }

  /** How far the poses miss a link as a whole. */
  public double residual(Link link) {
    return model.residual(poses, link);
  }

  /** How far they miss a typical tie of it, which is what a seam shows. */
  public double misfit(Link link) {
    return Statistics.median(link.ties(), tie -> Vectors.length(link.gap(poses, tie)));
  }

  /**
   * The links to drop now. A false link spreads its error over its surroundings, so only those near
   * the very worst go at once, and of these only one in each neighbourhood.
   */
  private List<L> worst(double tolerance) {
    ToDoubleFunction<Link> excess =
        link -> residual(link) / Math.max(tolerance, OUTLYING * link.error());
    double greatest = kept.stream().mapToDouble(excess).max().orElse(0);
    List<L> suspects =
        kept.stream()
            .filter(link -> excess.applyAsDouble(link) > Math.max(1, 0.7 * greatest))
            .toList();
    Components neighbourhoods = Components.of(poses.size(), suspects);
    Set<Integer> served = new HashSet<>();
    return suspects.stream()
        .sorted(
            Comparator.comparingDouble(
                (Link link) -> Math.pow(link.score(), 0.25) / residual(link)))
        .filter((Link link) -> served.add(neighbourhoods.of(link.from())))
        .toList();
  }

  /** The poses with the least sum of residuals, which leaves a false link's error on that link. */
  private PoseGraph<L> leastAbsolute() {
    PoseGraph<L> graph = this;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      PoseGraph<L> last = graph;
      graph =
          withPoses(model.fit(last.poses, kept, link -> 1 / (last.residual(link) + LEAST_ERROR)));
    }
    return graph;
  }
}
