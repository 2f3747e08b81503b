package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;

/**
 * The scan's grid with a margin, so that a patch round any of its voxels can be read and moved with
 * no test of the borders. Arrays on it have the first axis fastest.
 */
final class PaddedGrid {
  /** A patch reaches this many of the finest voxels from its centre, as in Wang and others. */
  private static final int PATCH_RADIUS = 2;

  /** A picture's patch needs more for its correlation to mean as much. */
  private static final int FLAT_PATCH_RADIUS = 4;

  /** How far an atlas's patch may move to match. */
  private static final int SEARCH_RADIUS = 1;

  /** Patches overlap so much that every other one says all that there is to say. */
  private static final int PATCH_STEP = 2;

  /** The radius of the {@link Ball} in the finest voxels, which the margin must hold. */
  private static final int BALL_RADIUS = PATCH_RADIUS + SEARCH_RADIUS;

  /**
   * The voxels near a centre, which comes first. The others follow row by row.
   *
   * @param gaussian their weights in a blur by the finest voxel
   */
  record Ball(int[] offsets, float[] gaussian) {}

  private final Grid scan;
  private final Grid grid;
  private final int[] radii = new int[3];
  private final int[] margins = new int[3];
  private final int[] patch;
  private final int[] moves;
  private final int[] faces;
  private final Ball ball;

  /** Pads a grid of two or three dimensions. */
  PaddedGrid(Grid given) {
    scan = given.withDimension(3);
    int[] spanning = IntStream.range(0, 3).filter(axis -> length(axis) > 1).toArray();
    double finest = Arrays.stream(spanning).mapToDouble(scan::spacing).min().orElse(1);
    int[] reach = new int[3];
    int[] lengths = scan.shape().lengths();
    for (int axis : spanning) {
      double share = finest / scan.spacing(axis);
      radii[axis] =
          (int) Math.round(share * (spanning.length < 3 ? FLAT_PATCH_RADIUS : PATCH_RADIUS));
      reach[axis] = (int) Math.round(share * SEARCH_RADIUS);
      margins[axis] = radii[axis] + reach[axis];
      lengths[axis] += 2 * margins[axis];
    }
    grid = scan.resized(Shape.of(lengths), scan.spacings());
    patch = box(radii);
    moves = box(reach);
    faces =
        Arrays.stream(spanning)
            .filter(axis -> reach[axis] > 0)
            .flatMap(axis -> IntStream.of(-grid.shape().stride(axis), grid.shape().stride(axis)))
            .toArray();
    ball = ball(finest);
  }

  /** The grid with its margin, in three dimensions. */
  Grid grid() {
    return grid;
  }

  /** The scan's own length along an axis. */
  int length(int axis) {
    return scan.shape().length(axis);
  }

  /** The number of the scan's own voxels. */
  int voxels() {
    return scan.shape().size();
  }

  /** How far a patch reaches along an axis. */
  int radius(int axis) {
    return radii[axis];
  }

  /** The distance between the centres of patches along an axis. */
  int step(int axis) {
    return Math.clamp(radii[axis], 1, PATCH_STEP);
  }

  /** The number of patches along an axis. The first lies on the first voxel. */
  int patches(int axis) {
    return Math.ceilDiv(length(axis), step(axis));
  }

  /** The offset of a voxel of the scan. */
  int offset(int x, int y, int z) {
    Shape shape = grid.shape();
    return x + margins[0] + shape.length(0) * (y + margins[1] + shape.length(1) * (z + margins[2]));
  }

  /** The offsets of a patch's voxels from its centre. */
  int[] patch() {
    return patch;
  }

  /** The offsets by which a patch may move, the shortest first. */
  int[] moves() {
    return moves;
  }

  /** The offsets of the voxels that share a face with one, but for those across thick slices. */
  int[] faces() {
    return faces;
  }

  Ball ball() {
    return ball;
  }

  /** The scan's values, continued into the margin. Gaps become 0. */
  float[] padded(float[] values) {
    Shape shape = grid.shape();
    float[] padded = new float[shape.size()];
    for (int z = 0, at = 0; z < shape.length(2); z++) {
      for (int y = 0; y < shape.length(1); y++) {
        int row = length(0) * (inside(y, 1) + length(1) * inside(z, 2));
        for (int x = 0; x < shape.length(0); x++, at++) {
          float value = values[row + inside(x, 0)];
          padded[at] = Float.isNaN(value) ? 0 : value;
        }
      }
    }
    return padded;
  }

  private int inside(int index, int axis) {
    return Math.clamp(index - margins[axis], 0, length(axis) - 1);
  }

  private Ball ball(double finest) {
    ToDoubleFunction<int[]> squared =
        way ->
            IntStream.range(0, 3)
                .mapToDouble(axis -> Math.pow(way[axis] * scan.spacing(axis) / finest, 2))
                .sum();
    // The half keeps spacings that differ only by rounding from making the ball lopsided.
    List<int[]> ways =
        ways(margins)
            .filter(way -> squared.applyAsDouble(way) < BALL_RADIUS * BALL_RADIUS + 0.5)
            .sorted(Comparator.comparing(this::offsetOf, Integer::compareUnsigned))
            .toList();
    float[] gaussian = new float[ways.size()];
    for (int i = 0; i < gaussian.length; i++) {
      gaussian[i] = (float) Math.exp(-squared.applyAsDouble(ways.get(i)) / 2);
    }
    return new Ball(ways.stream().mapToInt(this::offsetOf).toArray(), gaussian);
  }

  private int[] box(int[] reach) {
    return ways(reach).mapToInt(this::offsetOf).toArray();
  }

  private int offsetOf(int[] way) {
    return offset(way[0], way[1], way[2]) - offset(0, 0, 0);
  }

  /** The steps from the centre of a box to its voxels, the shortest first. */
  private static Stream<int[]> ways(int[] reach) {
    Shape box = Shape.of(2 * reach[0] + 1, 2 * reach[1] + 1, 2 * reach[2] + 1);
    return IntStream.range(0, box.size())
        .mapToObj(box::index)
        .map(index -> new int[] {index[0] - reach[0], index[1] - reach[1], index[2] - reach[2]})
        .sorted(Comparator.comparingInt(way -> Arrays.stream(way).map(d -> d * d).sum()));
  }
}
