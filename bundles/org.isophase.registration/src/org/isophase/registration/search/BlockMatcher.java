package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Finds the shift at which a block of the fixed image best matches the moving image, seen through a
 * transform.
 */
final class BlockMatcher {

  /** A block whose values spread less than this share of the busiest blocks' is background. */
  private static final double FLAT = 0.15;

  private static final double TIE = 0.98;

  private final ScalarImage fixed;
  private final ScalarImage moving;
  private final Transform fixedToMoving;
  private final Shape block;
  private final int[] reach = new int[3];
  private final Shape window;
  private final EdgeWindow.Layout layout;

  /**
   * The best match of a block.
   *
   * @param agrees whether its shift is at most one voxel along each axis
   * @param spread the standard deviation of the moving image in the block; 0 if too little of it is
   *     there
   */
  record Match(double[] centre, double[] offset, boolean agrees, double spread) {}

  /** How large the blocks are. */
  enum Size {
    /** For a small overlap. */
    SMALL,
    /** Some hundred voxels. */
    USUAL,
    /** For scans that share only a part of their structure. */
    WIDE;

    int side(boolean flat, int voxels) {
      int usual = flat ? (voxels > 10_000 ? 12 : 8) : voxels > 100_000 ? 7 : 6;
      return switch (this) {
        case SMALL -> flat ? 7 : 5;
        case USUAL -> usual;
        case WIDE -> 2 * usual;
      };
    }
  }

  BlockMatcher(ScalarImage fixed, ScalarImage moving, Transform fixedToMoving, Size size) {
    this.fixed = fixed;
    this.moving = moving;
    this.fixedToMoving = fixedToMoving;
    Shape shape = fixed.grid().shape();
    boolean flat = Arrays.stream(shape.lengths()).filter(length -> length > 4).count() < 3;
    int[] sides = shape.lengths();
    int[] wider = sides.clone();
    for (int axis = 0; axis < sides.length; axis++) {
      reach[axis] = sides[axis] > 4 ? Math.min(flat ? 4 : 3, sides[axis] / 3) : 0;
      sides[axis] = Math.min(sides[axis], size.side(flat, shape.size()));
      wider[axis] = sides[axis] + 2 * reach[axis];
    }
    block = Shape.of(sides);
    window = Shape.of(wider);
    layout = EdgeWindow.Layout.of(window, block);
  }

  /**
   * The first voxels of at most so many blocks that have structure and lie in the overlap. They do
   * not touch, and are spread evenly.
   *
   * @param looked how many places are looked at, unless the overlap is small
   */
  List<int[]> choose(int most, int looked, Workers workers) {
    List<int[]> candidates = new ArrayList<>();
    Shape shape = fixed.grid().shape();
    int[] counts = shape.lengths();
    Arrays.setAll(counts, axis -> counts[axis] / block.length(axis));
    Shape lattice = Shape.of(counts);
    // A small overlap needs a second, denser look.
    for (int limit = looked, round = 0;
        round < 2 && candidates.size() < looked / 8;
        limit *= 16, round++) {
      candidates.clear();
      for (int cell : spread(lattice.size(), limit)) {
        int[] corner = lattice.index(cell);
        Arrays.setAll(
            corner,
            axis ->
                corner[axis] * block.length(axis) + shape.length(axis) % block.length(axis) / 2);
        if (moving.grid().contains(fixedToMoving.apply(centre(corner)))) {
          candidates.add(corner);
        }
      }
    }
    List<Double> spreads =
        workers.map(candidates.size(), i -> deviation(fixed, shape.offset(candidates.get(i))));
    double least = leastSpread(spreads.stream().mapToDouble(Double::doubleValue).toArray());
    List<int[]> busy =
        IntStream.range(0, candidates.size())
            .filter(i -> spreads.get(i) > least)
            .mapToObj(candidates::get)
            .toList();
    return Arrays.stream(spread(busy.size(), most)).mapToObj(busy::get).toList();
  }

  /** The matches at which the moving image has structure too. */
  static List<Match> informative(List<Match> matches) {
    double least = leastSpread(matches.stream().mapToDouble(Match::spread).toArray());
    return matches.stream().filter(match -> match.spread > least).toList();
  }

  /** Tries every whole shift within reach, and places the best between voxels. */
  Match match(int[] corner) {
    int n = corner.length;
    double[] first = new double[n];
    Arrays.setAll(first, axis -> corner[axis] - reach[axis]);
    Grid around =
        new Grid(window, AffineTransform.translation(first).then(fixed.grid().indexToPhysical()));
    ScalarImage seen =
        new Resampler(around, fixedToMoving, Interpolation.LINEAR)
            .resample(moving, Float.NaN, Workers.SERIAL);
    var own = new EdgeWindow(cut(around, corner), layout);
    var theirs = new EdgeWindow(seen, layout);
    int still = window.offset(reach);
    float[] pattern = own.blockAt(still);
    int best = theirs.bestPlace(pattern);
    // Along a straight edge the block matches itself just as well, so such a shift says nothing.
    best =
        own.score(pattern, best) > TIE * own.score(pattern, still)
                && theirs.score(pattern, still) > 0.9 * theirs.score(pattern, best)
            ? still
            : best;
    int[] peak = window.index(best);
    double[] offset = new double[n];
    boolean agrees = true;
    for (int axis = 0; axis < n; axis++) {
      offset[axis] = peak[axis] - reach[axis];
      agrees &= Math.abs(offset[axis]) <= 1;
      if (Math.abs(offset[axis]) < reach[axis]) {
        // An edge that the block cuts through makes the peak lopsided, even against the block's own
        // image.
        offset[axis] += theirs.summit(pattern, best, axis) - own.summit(pattern, still, axis);
      }
    }
    double spread = deviation(seen, still);
    return new Match(
        centre(corner), fixed.grid().indexToPhysical().applyToVector(offset), agrees, spread);
  }

  /** The fixed image in the window round a block, which is NaN where it sticks out. */
  private ScalarImage cut(Grid around, int[] corner) {
    int[] first = new int[corner.length];
    boolean inside = true;
    for (int axis = 0; axis < first.length; axis++) {
      first[axis] = corner[axis] - reach[axis];
      inside &=
          first[axis] >= 0
              && first[axis] + window.length(axis) <= fixed.grid().shape().length(axis);
    }
    return inside
        ? new ScalarImage(around, fixed.tensor().crop(first, window).values())
        : Resampler.onto(around, Interpolation.LINEAR).resample(fixed, Float.NaN, Workers.SERIAL);
  }

  private double[] centre(int[] corner) {
    double[] index = new double[corner.length];
    Arrays.setAll(index, axis -> corner[axis] + (block.length(axis) - 1) / 2.0);
    return fixed.grid().indexToPhysical().apply(index);
  }

  /** At most {@code limit} of the numbers below {@code count}, one from each of equal stretches. */
  private static int[] spread(int count, int limit) {
    var random = new SplittableRandom(1);
    int[] chosen = new int[Math.min(count, limit)];
    Arrays.setAll(
        chosen,
        i ->
            random.nextInt(
                (int) ((long) i * count / chosen.length),
                (int) ((i + 1L) * count / chosen.length)));
    return chosen;
  }

  private static double leastSpread(double[] spreads) {

    return spreads.length == 0 ? 0 : Math.max(1e-4, FLAT * Statistics.quantile(spreads, 0.97));
  }

  /** Of the block whose first voxel is at a flat offset. */
  private double deviation(ScalarImage image, int first) {
    float[] values = image.values();
    Shape shape = image.grid().shape();
    int width = block.length(0);
    int count = 0;
    double sum = 0;
    double squares = 0;
    for (int z = 0; z < block.length(2); z++) {
      for (int y = 0; y < block.length(1); y++) {
        for (int at = first + (z * shape.length(1) + y) * shape.length(0), end = at + width;
            at < end;
            at++) {
          float value = values[at];
          if (!Float.isNaN(value)) {
            count++;
            sum += value;
            squares += value * value;
          }
        }
      }
    }
    return count < 0.3 * block.size()
        ? 0
        : Math.sqrt(Math.max(0, squares - sum * sum / count) / count);
  }
}
