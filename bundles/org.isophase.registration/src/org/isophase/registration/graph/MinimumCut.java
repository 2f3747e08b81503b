package org.isophase.registration.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.jspecify.annotations.NonNull;

/**
 * Finds the images whose place is a tied vote. Moving them would satisfy some dropped links, which
 * all miss by the same step, and break no more than as many kept ones.
 */
final class MinimumCut {
  /** Dropped links tell the same story if their misses differ by less than this share. */
  private static final double ALIKE = 0.3;

  private final List<? extends @NonNull Link> links;
  private final List<List<Integer>> around = new ArrayList<>();

  private MinimumCut(int images, List<? extends @NonNull Link> links) {
    this.links = links;
    IntStream.range(0, images).forEach(_ -> around.add(new ArrayList<>()));
    for (int i = 0; i < links.size(); i++) {
      around.get(links.get(i).from()).add(i);
      around.get(links.get(i).to()).add(i);
    }
  }

  /** Those among the placed images that are on the smaller side of such a vote. */
  static Set<Integer> images(PoseGraph<? extends @NonNull Link> solution, Set<Integer> placed) {
    var graph = new MinimumCut(solution.poses().size(), solution.kept());
    List<? extends @NonNull Link> dropped =
        solution.dropped().stream()
            .filter(link -> placed.contains(link.from()) && placed.contains(link.to()))
            .toList();
    List<double[]> misses =
        dropped.stream().map(link -> solution.model().miss(solution.poses(), link)).toList();
    Set<Integer> disputed = new HashSet<>();
    for (double[] miss : misses) {
      List<Integer> sources = new ArrayList<>();
      Set<Integer> sinks = new HashSet<>();
      for (int i = 0; i < dropped.size(); i++) {
        int sign = Vectors.dot(miss, misses.get(i)) < 0 ? -1 : 1;
        if (Vectors.distance(Vectors.times(misses.get(i), sign), miss)
            < ALIKE * Vectors.length(miss)) {
          sources.add(sign > 0 ? dropped.get(i).from() : dropped.get(i).to());
          sinks.add(sign > 0 ? dropped.get(i).to() : dropped.get(i).from());
        }
      }
      graph
          .side(sources, sinks)
          .ifPresent(
              side ->
                  placed.stream()
                      .filter(image -> (2 * side.size() > placed.size()) ^ side.contains(image))
                      .forEach(disputed::add));
    }
    return disputed;
  }

  /** The sources' side of a cut through no more links than there are sources, if there is one. */
  private Optional<Set<Integer>> side(List<Integer> sources, Set<Integer> sinks) {
    int[] flows = new int[links.size()];
    for (int paths = 0; paths <= sources.size(); paths++) {
      Map<Integer, Integer> reachedBy = new HashMap<>();
      sources.forEach(image -> reachedBy.put(image, -1));
      var queue = new ArrayDeque<>(sources);
      while (!queue.isEmpty() && !sinks.contains(queue.getFirst())) {
        int image = queue.removeFirst();
        for (int i : around.get(image)) {
          if (flows[i] != direction(i, image) && !reachedBy.containsKey(other(i, image))) {
            reachedBy.put(other(i, image), i);
            queue.add(other(i, image));
          }
        }
      }
      if (queue.isEmpty()) {
        return Optional.of(reachedBy.keySet());
      }
      for (int image = queue.getFirst(), i; (i = reachedBy.getOrDefault(image, -1)) >= 0; ) {
        image = other(i, image);
        flows[i] += direction(i, image);
      }
    }
    return Optional.empty();
  }

  private int direction(int link, int from) {
    return links.get(link).from() == from ? 1 : -1;
  }

  private int other(int link, int image) {
    return links.get(link).from() + links.get(link).to() - image;
  }
}
