package org.isophase.registration.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.isophase.tensor.Statistics;
import org.jspecify.annotations.NonNull;

/** Poses of pictures that close seams which no shifts can, fitted to all ties of all links. */
final class LensModel implements PoseModel {
  /** The strain that an electron beam or a second camera is expected to leave. */
  private static final double STRAIN = 0.01;

  /** What these poses are expected to leave of a real distortion, in pixels. */
  private static final double UNEXPLAINED = 0.5;

  /**
   * Overlaps do not show the scale of the whole. It is settled by holding each image within about
   * so many pixels of its plain shift, which therefore stays good for programs that know only
   * shifts.
   */
  private static final double SHIFT = 5;

  private static final int REWEIGHTINGS = 4;

  /** An image's unknowns along one axis: a shift and two strains. */
  private static final int OWN = 3;

  private final List<double[]> middles;
  private final boolean strained;

  /** The lens's unknowns. Images of several sizes come from no one camera. */
  private final int shared;

  LensModel(List<double[]> middles, boolean strained) {
    this.middles = middles;
    this.strained = strained;
    shared =
        middles.stream().allMatch(own -> Arrays.equals(own, middles.getFirst())) ? Lens.TERMS : 0;
  }

  @Override
  public List<Pose> fit(
      List<Pose> start, List<? extends @NonNull Link> links, ToDoubleFunction<Link> weight) {
    List<Pose> shifts = PoseModel.translation().fit(start, links, weight);
    List<Pose> poses = shifts;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      double scale = round == 0 ? Double.POSITIVE_INFINITY : UNEXPLAINED;
      poses =
          poses(
              shifts, solve(0, links, shifts, poses, scale), solve(1, links, shifts, poses, scale));
    }
    return poses;
  }

  @Override
  public double[] miss(List<Pose> poses, Link link) {
    return Tie.mean(
        link.ties(),
        tie -> link.gap(poses, tie),
        tie -> Statistics.cauchyWeight(Vectors.length(link.gap(poses, tie)), UNEXPLAINED));
  }

  @Override
  public boolean isRobust() {
    return true;
  }

  /** The unknowns of one axis. Ties that the last poses miss by more than a scale count less. */
  private double[] solve(
      int axis,
      List<? extends @NonNull Link> links,
      List<Pose> shifts,
      List<Pose> last,
      double scale) {
    int first = OWN * shifts.size();
    var problem = new SparseLeastSquares(first + shared);
    for (Link link : links) {
      int a = OWN * link.from();
      int b = OWN * link.to();
      SparseLeastSquares.Block block =
          problem.block(
              IntStream.concat(
                      IntStream.of(a, a + 1, a + 2, b, b + 1, b + 2),
                      IntStream.range(first, first + shared))
                  .toArray());
      for (Tie tie : link.ties()) {
        double miss = Vectors.length(link.gap(last, tie));
        block.add(
            factors(link, tie, axis),
            link.gap(shifts, tie)[axis],
            Statistics.cauchyWeight(miss, scale) / (UNEXPLAINED * UNEXPLAINED));
      }
      block.close();
    }
    for (int i = 0; i < first + shared; i++) {
      problem.prior(i, i >= first ? Lens.deviation(i - first) : i % OWN == 0 ? SHIFT : STRAIN);
    }
    return problem.solve();
  }

  private double[] factors(Link link, Tie tie, int axis) {
    double[] p =
        Vectors.times(Vectors.minus(tie.from(), middles.get(link.from())), strained ? 1 : 0);
    double[] q = Vectors.times(Vectors.minus(tie.to(), middles.get(link.to())), strained ? 1 : 0);
    double[] factors =
        Arrays.copyOf(new double[] {-1, -p[0], -p[1], 1, q[0], q[1]}, 2 * OWN + shared);
    double[] middle = middles.getFirst();
    double[] lens =
        Vectors.minus(Lens.terms(tie.to(), middle, axis), Lens.terms(tie.from(), middle, axis));
    System.arraycopy(lens, 0, factors, 2 * OWN, shared);
    return factors;
  }

  private List<Pose> poses(List<Pose> shifts, double[] x, double[] y) {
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
              new double[] {1 + x[at + 1], x[at + 2], 0, y[at + 1], 1 + y[at + 2], 0, 0, 0, 1},
              Vectors.plus(shifts.get(at / OWN).origin(), move),
              lens));
    }
    return poses;
  }
}
