package org.isophase.registration.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Statistics;
import org.jspecify.annotations.NonNull;

/** A start for images in any poses, by chaining the links that are least likely to be false. */
public final class SpanningTree {
  private SpanningTree() {}

  /**
   * Poses that fit a tree of links exactly. Links that close more triangles go first, then those
   * that are sure, then those with a higher score. The first image of each tree is not moved.
   *
   * @param transform takes a link's first image to its second
   * @param tolerance the distance within which a triangle counts as closed
   */
  public static <L extends @NonNull Link> List<Pose> poses(
      int count, List<L> links, Function<L, AffineTransform> transform, double tolerance) {
    List<Map<Integer, AffineTransform>> steps =
        Stream.<Map<Integer, AffineTransform>>generate(TreeMap::new).limit(count).toList();
    List<L> matches = links.stream().filter(Link::isMatch).toList();
    for (L link : matches) {
      AffineTransform step = transform.apply(link).withDimension(Pose.AXES);
      steps.get(link.from()).put(link.to(), step);
      steps.get(link.to()).put(link.from(), step.inverse());
    }
    Components trees = new Components(count);
    Set<List<Integer>> branches = new HashSet<>();
    for (L link :
        matches.stream()
            .sorted(
                Comparator.comparingInt((L own) -> -triangles(own, steps, tolerance))
                    .thenComparing(own -> !own.isSure())
                    .thenComparingDouble(own -> -own.score()))
            .toList()) {
      if (trees.join(link.from(), link.to())) {
        branches.add(List.of(link.from(), link.to()));
        branches.add(List.of(link.to(), link.from()));
      }
    }
    List<Pose> poses = new ArrayList<>(Collections.nCopies(count, Pose.at()));
    var queue = new ArrayDeque<>(trees.members().stream().map(List::getFirst).toList());
    Set<Integer> reached = new HashSet<>(queue);
    while (!queue.isEmpty()) {
      int image = queue.removeFirst();
      steps
          .get(image)
          .forEach(
              (next, step) -> {
                if (branches.contains(List.of(image, next)) && reached.add(next)) {
                  poses.set(next, Pose.of(step.inverse().then(poses.get(image).affine())));
                  queue.add(next);
                }
              });
    }
    return poses;
  }

  private static int triangles(
      Link link, List<Map<Integer, AffineTransform>> steps, double tolerance) {
    int closed = 0;
    for (var first : steps.get(link.from()).entrySet()) {
      if (steps.get(first.getKey()).get(link.to()) instanceof AffineTransform second) {
        AffineTransform round = first.getValue().then(second);
        double miss =
            Statistics.median(
                link.ties(), tie -> Vectors.distance(round.apply(tie.from()), tie.to()));
        closed += miss < tolerance ? 1 : 0;
      }
    }
    return closed;
  }
}
