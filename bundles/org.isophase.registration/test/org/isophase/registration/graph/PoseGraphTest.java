package org.isophase.registration.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.junit.jupiter.api.Test;

class PoseGraphTest {
  private record Match(int from, int to, List<Tie> ties, AffineTransform transform)
      implements Link {
    @Override
    public double score() {
      return 20;
    }

    @Override
    public boolean isSure() {
      return true;
    }
  }

  /** A link whose ties are the corners of a box. */
  private static Match link(int from, int to, AffineTransform transform) {
    List<Tie> ties = new ArrayList<>();
    for (int i = 0; i < 1 << transform.dimension(); i++) {
      double[] corner = {100 * (i & 1), 50 * (i & 2), 25 * (i & 4)};
      double[] other = transform.withDimension(3).apply(corner);
      ties.add(new Tie(corner, other, 0.04));
    }
    return new Match(from, to, ties, transform);
  }

  private static Match shift(int from, int to, double x, double y) {
    return link(from, to, AffineTransform.translation(-x, -y));
  }

  private static PoseGraph<Match> shifted(int count, List<Match> links) {
    return PoseGraph.solve(
        Collections.nCopies(count, Pose.at()), links, PoseModel.translation(), 0.7);
  }

  private static AffineTransform motion(Model model, int dimension, Random random) {
    double angle = 2 * Math.PI * random.nextDouble();
    double scale = model == Model.RIGID ? 1 : 0.9 + 0.2 * random.nextDouble();
    double shear = model == Model.AFFINE ? 0.1 * random.nextDouble() : 0;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    AffineTransform turn =
        AffineTransform.of(new double[] {cos, -sin, sin, cos}, random.doubles(2, -50, 50).toArray())
            .withDimension(dimension);
    if (dimension == 3) {
      turn =
          turn.then(
              AffineTransform.of(new double[] {1, 0, 0, 0, cos, -sin, 0, sin, cos}, new double[3]));
    }
    double mirror = random.nextInt(4) == 0 ? -1 : 1;
    return AffineTransform.of(
            new double[] {mirror * scale, shear, 0, 0, scale, 0, 0, 0, scale}, new double[3])
        .withDimension(dimension)
        .then(turn);
  }

  @Property(tries = 40, seed = "1")
  void aFalseLinkInsideAGridIsDroppedAndMovesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 9) int side) {
    var random = new Random(seed);
    double[] x =
        IntStream.range(0, side * side)
            .mapToDouble(i -> 90 * (i % side) + 3 * random.nextDouble())
            .toArray();
    double[] y =
        IntStream.range(0, side * side)
            .mapToDouble(i -> 90 * (i / side) + 3 * random.nextDouble())
            .toArray();
    List<Match> links = new ArrayList<>();
    int inner = side * (1 + random.nextInt(side - 2)) + 1 + random.nextInt(side - 3);
    for (int a = 0; a < x.length; a++) {
      for (int b : new int[] {a % side < side - 1 ? a + 1 : x.length, a + side}) {
        if (b < x.length) {
          double error = a == inner && b == a + 1 ? 3 + 50 * random.nextDouble() : 0;
          links.add(shift(a, b, x[b] - x[a], y[b] - y[a] + error));
        }
      }
    }
    PoseGraph<Match> graph = shifted(x.length, links);
    assertEquals(List.of(inner), graph.dropped().stream().map(Link::from).toList());
    var verdict = new PoseVerdict(graph, List.of(), 1, 1);
    for (int i = 0; i < x.length; i++) {
      assertArrayEquals(new double[] {x[i] - x[0], y[i] - y[0], 0}, graph.origins().get(i), 1e-6);
      assertEquals(Optional.empty(), verdict.flaw(i));
    }
  }

  @Property(tries = 30, seed = "1")
  void aChainInAnyPosesIsSolvedPastAFalseLink(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int dimension) {
    var random = new Random(seed);
    Model model = List.of(Model.RIGID, Model.SIMILARITY, Model.AFFINE).get(random.nextInt(3));
    List<AffineTransform> truth =
        Stream.generate(() -> motion(model, dimension, random)).limit(8).toList();
    List<Match> links = new ArrayList<>();
    for (int a = 0; a < 8; a++) {
      for (int b = a + 1; b < Math.min(8, a + 3); b++) {
        AffineTransform step = truth.get(a).then(truth.get(b).inverse());
        links.add(link(a, b, a == 3 && b == 4 ? motion(model, dimension, random) : step));
      }
    }
    // The start is a few pixels and degrees off.
    List<Pose> start = new ArrayList<>(SpanningTree.poses(8, links, Match::transform, 1));
    double[] turn = {
      Math.cos(0.05), -Math.sin(0.05), 0, Math.sin(0.05), Math.cos(0.05), 0, 0, 0, 1
    };
    start.set(
        6, Pose.of(start.get(6).affine().then(AffineTransform.of(turn, new double[] {3, 2, 0}))));
    PoseGraph<Match> graph = PoseGraph.solve(start, links, PoseModel.linear(model, dimension), 1);
    assertEquals(
        List.of(List.of(3, 4)),
        graph.dropped().stream().map(link -> List.of(link.from(), link.to())).toList());
    for (int i = 0; i < 8; i++) {
      AffineTransform wanted = truth.get(i).then(truth.getFirst().inverse()).withDimension(3);
      assertEquals(0, wanted.distance(graph.poses().get(i).affine(), new double[3], 100), 1e-3);
    }
  }

  @Test
  void noiseDoesNotShrinkALongChain() {
    List<Match> links = new ArrayList<>();
    for (int a = 0; a < 100; a++) {
      // Opposite corners are sheared against each other, which no affine pose can fit.
      Match plain = link(a, a + 1, AffineTransform.identity(2));
      for (int i = 0; i < 4; i++) {
        plain.ties().get(i).to()[0] += i % 3 == 0 ? 1 : -1;
        plain.ties().get(i).from()[0] -= i % 3 == 0 ? 1 : -1;
      }
      links.add(plain);
    }
    var graph =
        PoseGraph.solve(
            Collections.nCopies(101, Pose.at()), links, PoseModel.linear(Model.AFFINE, 2), 10);
    assertEquals(1, graph.poses().getLast().affine().determinant(), 1e-3);
  }

  @Test
  void aTiedVoteAndALooseImageAreDoubtful() {
    List<Match> links =
        List.of(
            shift(0, 1, 90, 0),
            shift(1, 2, 0, 90),
            shift(0, 2, 90, 90),
            shift(1, 3, 90, 0),
            shift(2, 3, 90, -70));
    var verdict = new PoseVerdict(shifted(5, links), List.of(), 1, 1);
    assertEquals(Optional.of(PoseVerdict.Flaw.DISPUTED), verdict.flaw(3));
    assertEquals(Optional.of(PoseVerdict.Flaw.LOOSE), verdict.flaw(4));
    assertEquals(Optional.empty(), verdict.flaw(0));
  }

  @Property(tries = 100, seed = "1")
  void aLinkIsOnALoopIfItsImagesStayJoinedWithoutIt(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int count) {
    var random = new Random(seed);
    List<Match> links = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int a = random.nextInt(count);
      links.add(shift(a, (a + 1 + random.nextInt(count - 1)) % count, 0, 0));
    }
    assertEquals(
        links.stream()
            .filter(
                link ->
                    Components.of(count, links.stream().filter(other -> other != link).toList())
                        .areJoined(link.from(), link.to()))
            .toList(),
        Components.onLoops(count, links));
  }

  @Test
  void aPoseWithALensIsUndone() {
    var lens =
        new Lens(
            new double[] {50, 50, 0}, new Random(1).doubles(2 * Lens.TERMS, -0.3, 0.3).toArray());
    var pose = new Pose(new double[] {0, -1, 0, 1.01, 0, 0, 0, 0, 1}, new double[] {7, 8, 0}, lens);
    assertArrayEquals(new double[] {90, 5, 0}, pose.inverse().apply(pose.apply(90, 5, 0)), 1e-4);
  }
}
