package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;

/** Poses of pictures that close seams which no shifts can, fitted to all patches of all links. */
final class Bending {
  /** The strain that an electron beam or a second camera is expected to leave. */
  private static final double STRAIN = 0.01;

  /** What these poses are expected to leave of a real distortion, in pixels. */
  private static final double UNEXPLAINED = 0.5;

  /**
   * Overlaps do not show the scale of the whole. It is settled by holding each tile within about so
   * many pixels of its plain shift, which therefore stays good for programs that know only shifts.
   */
  private static final double LEASH = 5;

  private static final int REWEIGHTINGS = 4;

  /** A tile's unknowns along one axis: a shift and two strains. */
  static final int OWN = 3;

  private final List<Link> links;
  private final List<Pose> shifts;
  private final List<double[]> middles;
  private final boolean strained;

  /** The lens's unknowns. Tiles of several sizes come from no one camera. */
  private final int shared;

  private Bending(List<Tile> tiles, List<Link> links, List<Pose> shifts, boolean strained) {
    this.links = links;
    this.shifts = shifts;
    this.strained = strained;
    middles = tiles.stream().map(tile -> tile.box().centre()).toList();
    shared =
        middles.stream().allMatch(own -> Arrays.equals(own, middles.getFirst())) ? Lens.TERMS : 0;
  }

  /** The shifts, with a lens for all tiles and perhaps a strain for each. */
  static List<Pose> of(List<Tile> tiles, List<Link> links, List<Pose> shifts, boolean strained) {
    var bending = new Bending(tiles, links, shifts, strained);
    List<Pose> poses = shifts;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      double scale = round == 0 ? Double.POSITIVE_INFINITY : UNEXPLAINED;
      poses = bending.poses(bending.solve(0, poses, scale), bending.solve(1, poses, scale));
    }
    return poses;
  }

  /** The unknowns of one axis. Patches that the last poses miss by more than a scale count less. */
  private double[] solve(int axis, List<Pose> last, double scale) {
    int first = OWN * shifts.size();
    var problem = new LeastSquares(first + shared);
    for (Link link : links) {
      int a = OWN * link.a();
      int b = OWN * link.b();
      LeastSquares.Block block =
          problem.block(
              IntStream.concat(
                      IntStream.of(a, a + 1, a + 2, b, b + 1, b + 2),
                      IntStream.range(first, first + shared))
                  .toArray());
      for (Link.Tie tie : link.ties()) {
        double miss = Vectors.length(Solution.gap(last, link, tie));
        block.add(
            factors(link, tie, axis),
            Solution.gap(shifts, link, tie)[axis],
            Statistics.weight(miss, scale) / (UNEXPLAINED * UNEXPLAINED));
      }
      block.close();
    }
    for (int i = 0; i < first + shared; i++) {
      problem.prior(i, i >= first ? Lens.deviation(i - first) : i % OWN == 0 ? LEASH : STRAIN);
    }
    return problem.solve();
  }

  private double[] factors(Link link, Link.Tie tie, int axis) {
    double[] p = Vectors.times(Vectors.minus(tie.at(), middles.get(link.a())), strained ? 1 : 0);
    double[] q = Vectors.times(Vectors.minus(tie.other(), middles.get(link.b())), strained ? 1 : 0);
    double[] factors =
        Arrays.copyOf(new double[] {-1, -p[0], -p[1], 1, q[0], q[1]}, 2 * OWN + shared);
    double[] middle = middles.getFirst();
    double[] lens =
        Vectors.minus(Lens.terms(tie.other(), middle, axis), Lens.terms(tie.at(), middle, axis));
    System.arraycopy(lens, 0, factors, 2 * OWN, shared);
    return factors;
  }

  private List<Pose> poses(double[] x, double[] y) {
    int first = OWN * shifts.size();
    Lens lens =
        new Lens(
            middles.getFirst(),
            DoubleStream.concat(Arrays.stream(x).skip(first), Arrays.stream(y).skip(first))
                .toArray());
    List<Pose> poses = new ArrayList<>();
    for (int at = 0; at < first; at += OWN) {
      double[] middle = middles.get(at / OWN);
      double[] move = {
        x[at] - x[at + 1] * middle[0] - x[at + 2] * middle[1],
        y[at] - y[at + 1] * middle[0] - y[at + 2] * middle[1],
        0
      };
      poses.add(
          new Pose(
              Vectors.plus(shifts.get(at / OWN).origin(), move),
              new double[] {x[at + 1], x[at + 2], y[at + 1], y[at + 2]},
              lens));
    }
    return poses;
  }
}
