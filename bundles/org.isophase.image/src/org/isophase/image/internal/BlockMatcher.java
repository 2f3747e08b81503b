package org.isophase.image.internal;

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
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds the shift at which a block of the fixed image best matches the moving image, seen through a
 * transform.
 */
public final class BlockMatcher {
  private static final int MAX_CANDIDATES = 1000;
  private static final int MAX_BLOCKS = 90;

  /** A block whose values spread less than this share of the busiest blocks' is background. */
  private static final double FLAT = 0.15;

  /** Edges count alike unless their square is below this share of the mean. */
  private static final double WEAK_EDGE = 0.1;

  private final ScalarImage fixed;
  private final ScalarImage moving;
  private final Transform fixedToMoving;
  private final Shape block;
  private final int[] reach = new int[3];
  private final Shape window;

  /**
   * The best match of a block.
   *
   * @param agrees whether its shift is at most one voxel along each axis
   * @param spread the standard deviation of the moving image in the block; 0 if too little of it is
   *     there
   */
  public record Match(double[] centre, double[] offset, boolean agrees, double spread) {}

  /** Prepares blocks of some hundred voxels. */
  public BlockMatcher(ScalarImage fixed, ScalarImage moving, Transform fixedToMoving) {
    this.fixed = fixed;
    this.moving = moving;
    this.fixedToMoving = fixedToMoving;
    Shape shape = fixed.grid().shape();
    boolean flat = Arrays.stream(shape.lengths()).filter(length -> length > 4).count() < 3;
    int[] sides = shape.lengths();
    int[] wider = sides.clone();
    for (int axis = 0; axis < sides.length; axis++) {
      reach[axis] = sides[axis] > 4 ? Math.min(flat ? 4 : 3, sides[axis] / 3) : 0;
      sides[axis] =
          Math.min(
              sides[axis],
              flat ? (shape.size() > 10_000 ? 12 : 8) : shape.size() > 100_000 ? 7 : 6);
      wider[axis] = sides[axis] + 2 * reach[axis];
    }
    block = Shape.of(sides);
    window = Shape.of(wider);
  }

  /**
   * The first voxels of blocks that have structure and lie in the overlap. They do not touch, and
   * are spread evenly.
   */
  public List<int[]> choose(Workers workers) {
    List<int[]> candidates = new ArrayList<>();
    Shape shape = fixed.grid().shape();
    int[] counts = shape.lengths();
    Arrays.setAll(counts, axis -> counts[axis] / block.length(axis));
    Shape lattice = Shape.of(counts);
    // A small overlap needs a second, denser look.
    for (int limit = MAX_CANDIDATES, round = 0;
        round < 2 && candidates.size() < MAX_CANDIDATES / 8;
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
        workers.map(
            candidates.size(),
            i -> deviation(fixed.tensor().crop(candidates.get(i), block).values()));
    double least = leastSpread(spreads.stream().mapToDouble(Double::doubleValue).toArray());
    List<int[]> busy =
        IntStream.range(0, candidates.size())
            .filter(i -> spreads.get(i) > least)
            .mapToObj(candidates::get)
            .toList();
    return Arrays.stream(spread(busy.size(), MAX_BLOCKS)).mapToObj(busy::get).toList();
  }

  /** The matches at which the moving image has structure too. */
  public static List<Match> informative(List<Match> matches) {
    double least = leastSpread(matches.stream().mapToDouble(Match::spread).toArray());
    return matches.stream().filter(match -> match.spread > least).toList();
  }

  /** Tries every whole shift within reach, and places the best between voxels. */
  public Match match(int[] corner) {
    int n = corner.length;
    double[] first = new double[n];
    Arrays.setAll(first, axis -> corner[axis] - reach[axis]);
    Grid around =
        new Grid(window, AffineTransform.translation(first).then(fixed.grid().indexToPhysical()));
    ScalarImage seen =
        new Resampler(around, fixedToMoving, Interpolation.LINEAR)
            .resample(moving, Float.NaN, Workers.SERIAL);
    float[] own = edges(fixed.tensor().crop(corner, block));
    Shape shifts = Shape.of(2 * reach[0] + 1, 2 * reach[1] + 1, 2 * reach[2] + 1);
    float[] theirs = edges(seen.tensor());
    float[] strengths = strengths(theirs);
    double[] scores = new double[shifts.size()];
    int best = 0;

    for (int i = 0; i < scores.length; i++) {
      int at =
          (i / shifts.stride(2) * window.length(1) + i / shifts.length(0) % shifts.length(1))
                  * window.length(0)
              + i % shifts.length(0);
      scores[i] = parallelism(own, theirs, at) / Math.sqrt(strengths[at] + 1e-9);
      best = scores[i] > scores[best] ? i : best;
    }
    int[] peak = shifts.index(best);
    double[] offset = new double[n];
    int steps = 0;
    for (int axis = 0; axis < n; axis++) {
      offset[axis] = peak[axis] - reach[axis];
      steps = Math.max(steps, Math.abs(peak[axis] - reach[axis]));
      if (Math.abs(offset[axis]) < reach[axis]) {
        double before = scores[best - shifts.stride(axis)];
        double after = scores[best + shifts.stride(axis)];
        offset[axis] += (after - before) / (2 * (2 * scores[best] - before - after) + 1e-12);
      }
    }
    double spread = deviation(seen.tensor().crop(Arrays.copyOf(reach, n), block).values());
    return new Match(
        centre(corner), fixed.grid().indexToPhysical().applyToVector(offset), steps <= 1, spread);
  }

  /** How nearly the block's edges are parallel to the window's from a flat offset. */
  private float parallelism(float[] own, float[] seen, int from) {
    int length = 3 * block.length(0);
    int row = 3 * window.length(0);
    int ny = block.length(1);
    float sum = 0;
    for (int i = 0, y = 0, at = 3 * from; i < own.length; at += row - length) {
      for (int end = i + length; i < end; i += 3, at += 3) {
        float product = own[i] * seen[at] + own[i + 1] * seen[at + 1] + own[i + 2] * seen[at + 2];
        sum += product * product;
      }
      if (++y == ny) {
        y = 0;
        at += (window.length(1) - ny) * row;
      }
    }
    return sum;
  }

  /** The {@link #parallelism} of the window with itself, for a block at each flat offset. */
  private float[] strengths(float[] seen) {
    float[] sums = new float[window.size()];
    for (int i = 0; i < sums.length; i++) {
      float square =
          seen[3 * i] * seen[3 * i]
              + seen[3 * i + 1] * seen[3 * i + 1]
              + seen[3 * i + 2] * seen[3 * i + 2];
      sums[i] = square * square;
    }
    for (int axis = block.rank() - 1; axis >= 0; axis--) {
      float[] ones = new float[block.length(axis)];
      Arrays.fill(ones, 1);
      float[] next = new float[sums.length - (ones.length - 1) * window.stride(axis)];
      Kernels.combine(sums, 0, window.stride(axis), ones, next, 0, next.length);
      sums = next;
    }
    return sums;
  }

  /**
   * Three components for each voxel: the gradient, scaled to length 1 unless it is weak, and 0 next
   * to a NaN.
   */
  private static float[] edges(RealTensor image) {
    float[] values = image.values();
    float[] edges = new float[3 * values.length];
    for (int axis = 0; axis < image.shape().rank(); axis++) {
      differentiate(values, image.shape().stride(axis), image.shape().length(axis), edges, axis);
    }
    float weak =
        (float) (WEAK_EDGE * Kernels.dot(edges, 0, edges, 0, edges.length) / values.length + 1e-12);
    for (int i = 0; i < edges.length; i += 3) {
      float scale =
          1
              / (float)
                  Math.sqrt(
                      edges[i] * edges[i]
                          + edges[i + 1] * edges[i + 1]
                          + edges[i + 2] * edges[i + 2]
                          + weak);
      edges[i] *= scale;
      edges[i + 1] *= scale;
      edges[i + 2] *= scale;
    }
    return edges;
  }

  private static void differentiate(
      float[] values, int stride, int length, float[] edges, int component) {
    for (int i = 0, at = 0; i < values.length; at = (at + 1) % length) {
      int before = at > 0 ? stride : 0;
      int after = at < length - 1 ? stride : 0;
      float scale = before == after ? 0.5f : 1;
      for (int end = i + stride; i < end; i++) {
        float slope = (values[i + after] - values[i - before]) * scale;
        edges[3 * i + component] = Float.isNaN(slope) ? 0 : slope;
      }
    }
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
    Arrays.sort(spreads);
    return spreads.length == 0 ? 0 : Math.max(1e-4, FLAT * spreads[(int) (0.97 * spreads.length)]);
  }

  private static double deviation(float[] values) {
    int count = 0;
    double sum = 0;
    double squares = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        count++;
        sum += value;
        squares += value * value;
      }
    }
    return count < 0.6 * values.length
        ? 0
        : Math.sqrt(Math.max(0, squares - sum * sum / count) / count);
  }
}
