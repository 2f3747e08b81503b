package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Vectors;

/**
 * The poses that fit all links best, once those that the others refute are dropped. Groups of tiles
 * that no link joins stay near where they started.
 */
record Solution(List<Pose> poses, List<Link> kept, List<Link> dropped, Freedom freedom) {
  /** No link is dropped for a smaller residual, in pixels. */
  private static final double TOLERANCE = 0.7;

  /** Nor for less than this many times its own error, or the patches' typical scatter. */
  private static final double OUTLYING = 5;

  /** No link counts as better than this, in pixels, so that a false one cannot overrule others. */
  private static final double LEAST_ERROR = 0.05;

  private static final int REWEIGHTINGS = 8;

  /** What a pose may do, from the least to the most. */
  enum Freedom {
    SHIFT,
    /** A shift, and one distortion for all tiles. */
    LENS,
    /** Besides, each tile may be turned and stretched. */
    AFFINE;

    /** The unknowns along one axis. */
    int unknowns(int tiles) {
      return (this == AFFINE ? Bending.OWN : 1) * (tiles - 1) + (this == SHIFT ? 0 : Lens.SHOWN);
    }
  }

  static Solution of(List<Tile> tiles, List<double[]> start, List<Link> links, Freedom freedom) {
    List<Link> kept = new ArrayList<>(links.stream().filter(Link::isMatch).toList());
    List<Link> dropped = new ArrayList<>();
    double scatter = freedom == Freedom.SHIFT ? Statistics.median(kept, Link::scatter) : 0;
    while (true) {
      List<Pose> poses =
          shifts(start, kept, link -> 1 / (Math.pow(link.error(), 2) + LEAST_ERROR * LEAST_ERROR));
      if (freedom != Freedom.SHIFT) {
        poses = Bending.of(tiles, kept, poses, freedom == Freedom.AFFINE);
      }
      Solution solution = new Solution(poses, kept, dropped, freedom);
      double tolerance = Math.max(TOLERANCE, OUTLYING * scatter);
      List<Link> worst = solution.worst(tolerance);
      if (!worst.isEmpty() && freedom == Freedom.SHIFT) {
        List<Link> surer = solution.leastAbsolute().worst(tolerance);
        worst = surer.isEmpty() ? worst : surer;
      }
      if (worst.isEmpty()) {
        return solution;
      }
      kept.removeAll(new HashSet<>(worst));
      dropped.addAll(worst);
    }
  }

  Groups groups() {
    return Groups.of(poses.size(), kept);
  }

  /** The kept links that chance does not explain: those that are sure, or that a loop confirms. */
  List<Link> trusted() {
    return Stream.concat(
            Groups.onLoops(poses.size(), kept).stream(), kept.stream().filter(Link::isSure))
        .toList();
  }

  List<double[]> origins() {
    return poses.stream().map(Pose::origin).toList();
  }

  /** The same, with each tile moved to another origin. */
  Solution at(List<double[]> origins) {
    return new Solution(
        IntStream.range(0, poses.size())
            .mapToObj(i -> new Pose(origins.get(i), poses.get(i).strain(), poses.get(i).lens()))
            .toList(),
        kept,
        dropped,
        freedom);
  }

  /** How far apart the poses put the two tiles' views of the overlap as a whole, in pixels. */
  double residual(Link link) {
    return Vectors.length(miss(link));
  }

  /** The same as a step. */
  double[] miss(Link link) {
    double[] sum = new double[Tile.AXES];
    double total = 0;
    for (Link.Tie tie : link.ties()) {
      double[] gap = gap(poses, link, tie);
      double weight =
          freedom == Freedom.SHIFT
              ? tie.weight()
              : Statistics.weight(Vectors.length(gap), TOLERANCE);
      sum = Vectors.plus(sum, Vectors.times(gap, weight));
      total += weight;
    }
    return Vectors.times(sum, 1 / total);
  }

  /** The same for a typical patch: what is seen at the seam. */
  double misfit(Link link) {
    return Statistics.median(link.ties(), tie -> Vectors.length(gap(poses, link, tie)));
  }

  /** The patch that fits worst. */
  Link.Tie worstTie(Link link) {
    return Collections.max(
        link.ties(), Comparator.comparingDouble(tie -> Vectors.length(gap(poses, link, tie))));
  }

  /** From where the second tile shows a patch to where the first does. */
  static double[] gap(List<Pose> poses, Link link, Link.Tie tie) {
    return Vectors.minus(
        poses.get(link.a()).apply(tie.at()), poses.get(link.b()).apply(tie.other()));
  }

  /**
   * The links to drop now. A false link spreads its error over its surroundings, so only those near
   * the very worst go at once, and of these only one in each neighbourhood.
   */
  private List<Link> worst(double tolerance) {
    ToDoubleFunction<Link> excess =
        link -> residual(link) / Math.max(tolerance, OUTLYING * link.error());
    double greatest = kept.stream().mapToDouble(excess).max().orElse(0);
    List<Link> suspects =
        kept.stream()
            .filter(link -> excess.applyAsDouble(link) > Math.max(1, 0.7 * greatest))
            .toList();
    Groups neighbourhoods = Groups.of(poses.size(), suspects);
    Set<Integer> served = new HashSet<>();
    return suspects.stream()
        .sorted(Comparator.comparingDouble(link -> Math.pow(link.score(), 0.25) / residual(link)))
        .filter(link -> served.add(neighbourhoods.of(link.a())))
        .toList();
  }

  /** The shifts with the least sum of residuals, which leaves a false link's error on that link. */
  private Solution leastAbsolute() {
    Solution solution = this;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      Solution last = solution;
      List<Pose> next =
          shifts(last.origins(), kept, link -> 1 / (last.residual(link) + LEAST_ERROR));
      solution = new Solution(next, kept, dropped, freedom);
    }
    return solution;
  }

  private static List<Pose> shifts(
      List<double[]> start, List<Link> links, ToDoubleFunction<Link> weight) {
    int count = start.size();
    Groups groups = Groups.of(count, links);
    List<double[]> offsets = links.stream().map(Link::offset).toList();
    double[] weights = links.stream().mapToDouble(weight).toArray();
    double[][] moves = new double[Tile.AXES][];
    for (int axis = 0; axis < Tile.AXES; axis++) {
      var problem = new LeastSquares(count);
      for (int i = 0; i < links.size(); i++) {
        Link link = links.get(i);
        problem
            .block(link.a(), link.b())
            .add(
                new double[] {-1, 1},
                offsets.get(i)[axis] - start.get(link.b())[axis] + start.get(link.a())[axis],
                weights[i])
            .close();
      }
      groups.members().forEach(group -> problem.prior(group.getFirst(), LEAST_ERROR));
      moves[axis] = problem.solve();
    }
    return IntStream.range(0, count)
        .mapToObj(i -> Pose.at(Box.doubles(k -> start.get(i)[k] + moves[k][i])))
        .toList();
  }
}
