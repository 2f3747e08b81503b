package org.isophase.job.stitch.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.image.Vectors;

class SolutionTest {
  private static Link link(int a, int b, double[] offset) {
    var tie = new Link.Tie(new double[3], offset, 0.02);
    return new Link(new Link.Request(a, b, offset, false), List.of(tie), 20, false, List.of());
  }

  @Property(tries = 40, seed = "1")
  void aFalseLinkInsideAGridIsDroppedAndMovesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 9) int side) {
    var random = new Random(seed);
    List<double[]> truth =
        IntStream.range(0, side * side)
            .mapToObj(
                i ->
                    Box.doubles(
                        k -> 90 * new int[] {i % side, i / side, 0}[k] + 3 * random.nextDouble()))
            .toList();
    List<Link> links = new ArrayList<>();
    int inner = side * (1 + random.nextInt(side - 2)) + 1 + random.nextInt(side - 3);
    for (int a = 0; a < truth.size(); a++) {
      for (int b : new int[] {a % side < side - 1 ? a + 1 : truth.size(), a + side}) {
        if (b < truth.size()) {
          double[] offset = Vectors.minus(truth.get(b), truth.get(a));
          offset[1] += a == inner && b == a + 1 ? 3 + 50 * random.nextDouble() : 0;
          links.add(link(a, b, offset));
        }
      }
    }
    Tile tile = new Tile("", "", Tile.ONLY, new int[] {100, 100, 10});
    Solution solution =
        Solution.of(
            Collections.nCopies(truth.size(), tile),
            Collections.nCopies(truth.size(), truth.getFirst()),
            links,
            Solution.Freedom.SHIFT);
    assertEquals(List.of(inner), solution.dropped().stream().map(Link::a).toList());
    for (int i = 0; i < truth.size(); i++) {
      assertArrayEquals(truth.get(i), solution.origins().get(i), 1e-6);
    }
  }

  @Property(tries = 100, seed = "1")
  void aLinkIsOnALoopIfItsTilesStayJoinedWithoutIt(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int count) {
    var random = new Random(seed);
    List<Link> links = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int a = random.nextInt(count);
      links.add(link(a, (a + 1 + random.nextInt(count - 1)) % count, new double[3]));
    }
    assertEquals(
        links.stream()
            .filter(
                link ->
                    Groups.of(count, links.stream().filter(other -> other != link).toList())
                        .areJoined(link.a(), link.b()))
            .toList(),
        Groups.onLoops(count, links));
  }
}
