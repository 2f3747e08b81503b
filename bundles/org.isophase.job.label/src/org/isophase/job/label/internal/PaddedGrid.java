package org.isophase.job.label.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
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

  private final Grid scan;
  private final Grid grid;
  private final int[] radii = new int[3];
  private final int[] margins = new int[3];
  private final int[] patch;
  private final int[] moves;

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

  private int[] box(int[] reach) {
    Shape box = Shape.of(2 * reach[0] + 1, 2 * reach[1] + 1, 2 * reach[2] + 1);
    return IntStream.range(0, box.size())
        .mapToObj(box::index)
        .map(index -> new int[] {index[0] - reach[0], index[1] - reach[1], index[2] - reach[2]})
        .sorted(Comparator.comparingInt(way -> Arrays.stream(way).map(d -> d * d).sum()))
        .mapToInt(way -> offset(way[0], way[1], way[2]) - offset(0, 0, 0))
        .toArray();
  }
}
