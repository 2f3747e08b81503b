package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Tiles that hang together, each group known by its lowest number. */
final class Groups {
  private final int[] parents;

  Groups(int count) {
    parents = IntStream.range(0, count).toArray();
  }

  static Groups of(int count, List<Link> links) {
    Groups groups = new Groups(count);
    links.forEach(link -> groups.join(link.a(), link.b()));
    return groups;
  }

  /** The links that lie on a loop, so that other links confirm them. */
  static List<Link> onLoops(int count, List<Link> links) {
    // Each link beyond a spanning tree gets a random mark, which its two ends hand up the tree.
    // The marks cancel above the loop, so a link of the tree that none crosses is on no loop.
    Groups tree = new Groups(count);
    long[] marks = new long[count];
    int[] degrees = new int[count];
    int[] branches = new int[count];
    boolean[] looped = new boolean[links.size()];
    var random = new SplittableRandom(1);
    for (int i = 0; i < looped.length; i++) {
      Link link = links.get(i);
      looped[i] = !tree.join(link.a(), link.b());
      long mark = looped[i] ? random.nextLong() : 0;
      for (int end : new int[] {link.a(), link.b()}) {
        marks[end] ^= mark;
        degrees[end] += looped[i] ? 0 : 1;
        branches[end] ^= looped[i] ? 0 : i;
      }
    }
    for (int tile = 0; tile < count; tile++) {
      for (int leaf = tile; degrees[leaf] == 1; ) {
        int branch = branches[leaf];
        int above = links.get(branch).a() + links.get(branch).b() - leaf;
        looped[branch] = marks[leaf] != 0;
        marks[above] ^= marks[leaf];
        branches[above] ^= branch;
        degrees[leaf]--;
        degrees[above]--;
        leaf = above;
      }
    }
    return IntStream.range(0, looped.length).filter(i -> looped[i]).mapToObj(links::get).toList();
  }

  int of(int tile) {
    int at = tile;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Joins the groups of two tiles; false if they were one already. */
  boolean join(int a, int b) {
    int first = of(a);
    int second = of(b);
    parents[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  boolean areJoined(int a, int b) {
    return of(a) == of(b);
  }

  /** The members of each group, the largest group first. */
  List<List<Integer>> members() {
    Map<Integer, List<Integer>> members = new TreeMap<>();
    for (int tile = 0; tile < parents.length; tile++) {
      members.computeIfAbsent(of(tile), _ -> new ArrayList<>()).add(tile);
    }
    return members.values().stream().sorted((a, b) -> b.size() - a.size()).toList();
  }
}
