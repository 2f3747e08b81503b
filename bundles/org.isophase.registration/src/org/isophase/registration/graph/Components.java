package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.NonNull;

/** The connected components of a graph, by union-find. Each is known by its lowest number. */
public final class Components {
  private final int[] parents;

  /** So many images, each on its own. */
  public Components(int count) {
    parents = IntStream.range(0, count).toArray();
  }

  /** The components that some links make of so many images. */
  public static Components of(int count, List<? extends @NonNull Link> links) {
    Components groups = new Components(count);
    links.forEach(link -> groups.join(link.from(), link.to()));
    return groups;
  }

  /** The links that lie on a loop, so that other links confirm them. */
  public static <L extends @NonNull Link> List<L> onLoops(int count, List<L> links) {
    // Each link beyond a spanning tree gets a random mark, which its two ends hand up the tree.
    // The marks cancel above the loop, so a link of the tree that none crosses is on no loop.
    Components tree = new Components(count);
    long[] marks = new long[count];
    int[] degrees = new int[count];
    int[] branches = new int[count];
    boolean[] looped = new boolean[links.size()];
    var random = new SplittableRandom(1);
    for (int i = 0; i < looped.length; i++) {
      Link link = links.get(i);
      looped[i] = !tree.join(link.from(), link.to());
      long mark = looped[i] ? random.nextLong() : 0;
      for (int end : new int[] {link.from(), link.to()}) {
        marks[end] ^= mark;
        degrees[end] += looped[i] ? 0 : 1;
        branches[end] ^= looped[i] ? 0 : i;
      }
    }
    for (int image = 0; image < count; image++) {
      for (int leaf = image; degrees[leaf] == 1; ) {
        int branch = branches[leaf];
        int above = links.get(branch).from() + links.get(branch).to() - leaf;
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

  /** The lowest number in an image's component. */
  public int of(int image) {
    int at = image;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Joins the groups of two images; false if they were one already. */
  public boolean join(int a, int b) {
    int first = of(a);
    int second = of(b);
    parents[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  /** Whether two images are in one component. */
  public boolean areJoined(int a, int b) {
    return of(a) == of(b);
  }

  /** The members of each group, the largest group first. */
  public List<List<Integer>> members() {
    Map<Integer, List<Integer>> members = new TreeMap<>();
    for (int image = 0; image < parents.length; image++) {
      members.computeIfAbsent(of(image), _ -> new ArrayList<>()).add(image);
    }
    return members.values().stream().sorted((a, b) -> b.size() - a.size()).toList();
  }
}
