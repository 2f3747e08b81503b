package org.isophase.job.stitch.internal;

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

/**
 * Finds the tiles whose place is a tied vote. Moving them would satisfy some dropped links, which
 * all miss by the same step, and break no more than as many kept ones. That is a minimum cut.
 */
final class Deadlock {
  /** Dropped links tell the same story if their misses differ by less than this share. */
  private static final double ALIKE = 0.3;

  private final List<Link> links;
  private final List<List<Integer>> around = new ArrayList<>();

  private Deadlock(int tiles, List<Link> links) {
    this.links = links;
    IntStream.range(0, tiles).forEach(_ -> around.add(new ArrayList<>()));
    for (int i = 0; i < links.size(); i++) {
      around.get(links.get(i).a()).add(i);
      around.get(links.get(i).b()).add(i);
    }
  }

  /** Those among the placed tiles that are on the smaller side of such a vote. */
  static Set<Integer> tiles(Solution solution, Set<Integer> placed) {
    var graph = new Deadlock(solution.poses().size(), solution.kept());
    List<Link> dropped =
        solution.dropped().stream()
            .filter(link -> placed.contains(link.a()) && placed.contains(link.b()))
            .toList();
    List<double[]> misses = dropped.stream().map(solution::miss).toList();
    Set<Integer> disputed = new HashSet<>();
    for (double[] miss : misses) {
      List<Integer> sources = new ArrayList<>();
      Set<Integer> sinks = new HashSet<>();
      for (int i = 0; i < dropped.size(); i++) {
        int sign = Vectors.dot(miss, misses.get(i)) < 0 ? -1 : 1;
        if (Vectors.distance(Vectors.times(misses.get(i), sign), miss)
            < ALIKE * Vectors.length(miss)) {
          sources.add(sign > 0 ? dropped.get(i).a() : dropped.get(i).b());
          sinks.add(sign > 0 ? dropped.get(i).b() : dropped.get(i).a());
        }
      }
      graph
          .side(sources, sinks)
          .ifPresent(
              side ->
                  placed.stream()
                      .filter(tile -> (2 * side.size() > placed.size()) ^ side.contains(tile))
                      .forEach(disputed::add));
    }
    return disputed;
  }

  /** The sources' side of a cut through no more links than there are sources, if there is one. */
  private Optional<Set<Integer>> side(List<Integer> sources, Set<Integer> sinks) {
    int[] flows = new int[links.size()];
    for (int paths = 0; paths <= sources.size(); paths++) {
      Map<Integer, Integer> reachedBy = new HashMap<>();
      sources.forEach(tile -> reachedBy.put(tile, -1));
      var queue = new ArrayDeque<>(sources);
      while (!queue.isEmpty() && !sinks.contains(queue.getFirst())) {
        int tile = queue.removeFirst();
        for (int i : around.get(tile)) {
          if (flows[i] != direction(i, tile) && !reachedBy.containsKey(other(i, tile))) {
            reachedBy.put(other(i, tile), i);
            queue.add(other(i, tile));
          }
        }
      }
      if (queue.isEmpty()) {
        return Optional.of(reachedBy.keySet());
      }
      for (int tile = queue.getFirst(), i; (i = reachedBy.getOrDefault(tile, -1)) >= 0; ) {
        tile = other(i, tile);
        flows[i] += direction(i, tile);
      }
    }
    return Optional.empty();
  }

  private int direction(int link, int from) {
    return links.get(link).a() == from ? 1 : -1;
  }

  private int other(int link, int tile) {
    return links.get(link).a() + links.get(link).b() - tile;
  }
}
