package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.image.Image;
import org.isophase.image.Samples;

/**
 * The zeros round a tile's data, which deskewing, turning or undistorting has left. They yield to
 * any other tile's data.
 */
record ZeroPadding(List<Slice> slices, boolean sharp) {
  static final ZeroPadding NONE = new ZeroPadding(List.of(), false);

  /** The pixels next to padding were interpolated with it. */
  private static final int FRINGE = 2;

  /** Weights so small that the fringe, and then the padding, count only where nothing else lies. */
  static final double FRINGE_WEIGHT = 1e-14;

  private static final double PADDING_WEIGHT = 1e-22;

  /** With a larger share of zeros among the data, a zero may be a measurement. */
  private static final double FEW_ZEROS = 0.01;

  /** Padding ends in a step to at least this share of the mean; a dark background fades. */
  private static final double LEAST_STEP = 0.4;

  /** The data is sampled at every so many pixels of a row. */
  private static final int STRIDE = 7;

  /** For the rows and then the columns of a slice, where the data on each begins and ends. */
  private record Slice(int[][] starts, int[][] ends) {
    static Slice of(int[] size, IntPredicate isZero) {
      var slice = new Slice(new int[2][], new int[2][]);
      int[] steps = {1, size[0]};
      for (int axis = 0; axis < 2; axis++) {
        slice.starts[axis] = new int[size[1 - axis]];
        slice.ends[axis] = new int[size[1 - axis]];
        for (int line = 0; line < size[1 - axis]; line++) {
          int first = line * steps[1 - axis];
          int start = 0;
          int end = size[axis];
          while (start < end && isZero.test(first + start * steps[axis])) {
            start++;
          }
          while (end > start && isZero.test(first + (end - 1) * steps[axis])) {
            end--;
          }
          slice.starts[axis][line] = start;
          slice.ends[axis][line] = end > start ? end : 0;
        }
      }
      return slice;
    }

    /** Widens the data to its convex hull. */
    void fillHull() {
      for (int axis = 0; axis < 2; axis++) {
        int[] own = ends[axis];
        int[] lines = IntStream.range(0, own.length).filter(line -> own[line] > 0).toArray();
        envelop(starts[axis], lines, -1);
        envelop(own, lines, 1);
      }
    }

    /** How far a point lies inside the data along an axis, less the fringe of any padding. */
    double depth(int axis, double x, double y) {
      int line = Math.clamp(Math.round(axis == 0 ? y : x), 0, starts[axis].length - 1);
      int length = starts[1 - axis].length;
      double along = Math.clamp((axis == 0 ? x : y) + 0.5, Blender.RIM, length - Blender.RIM);
      int start = starts[axis][line];
      int end = ends[axis][line];
      return Math.min(
          along - (start > 0 ? start + FRINGE : 0), (end < length ? end - FRINGE : end) - along);
    }
  }

  static ZeroPadding of(Image image, int[] size) {
    IntToDoubleFunction value =
        i -> {
          double sum = 0;
          for (Samples plane : image.planes()) {
            sum += Math.abs(plane.get(i));
          }
          return sum;
        };
    int area = size[0] * size[1];
    int[] rim = {0, size[0] / 2, size[0] - 1, size[1] / 2 * size[0]};
    if (IntStream.range(0, size[2] * rim.length)
        .flatMap(i -> IntStream.of(rim[i % 4], area - 1 - rim[i % 4]).map(at -> i / 4 * area + at))
        .noneMatch(at -> value.applyAsDouble(at) == 0)) {
      return NONE;
    }
    List<Slice> slices = new ArrayList<>();
    var inside = new DoubleSummaryStatistics();
    var edge = new DoubleSummaryStatistics();
    long zeros = 0;
    for (int z = 0; z < size[2]; z++) {
      int first = z * area;
      Slice slice = Slice.of(size, i -> value.applyAsDouble(first + i) == 0);
      slices.add(slice);
      for (int y = 0; y < size[1]; y++) {
        int row = first + y * size[0];
        int start = slice.starts[0][y];
        int end = slice.ends[0][y];
        for (int x = start + y % STRIDE; x < end; x += STRIDE) {
          if (slice.depth(1, x, y) > 0) {
            double here = value.applyAsDouble(row + x);
            inside.accept(here);
            zeros += here == 0 ? 1 : 0;
          }
        }
        if (end - start > 2 * FRINGE) {
          edge.accept(value.applyAsDouble(row + start + FRINGE));
          edge.accept(value.applyAsDouble(row + end - 1 - FRINGE));
        }
      }
    }
    boolean dark = zeros > FEW_ZEROS * inside.getCount();
    if (dark) {
      // Leaving out every zero near the rim would brighten an image of few photons.
      slices.forEach(Slice::fillHull);
    }
    // The outline of a label is all that it has to match.
    return new ZeroPadding(
        slices,
        !dark
            && !image.meaning().isLabels()
            && edge.getAverage() > LEAST_STEP * inside.getAverage());
  }

  boolean isNone() {
    return slices.isEmpty();
  }

  /** Whether it ends in an edge, which would match another tile's padding and not the specimen. */
  boolean isSharp() {
    return sharp;
  }

  /** Whether a pixel is neither padding nor next to it. */
  boolean isClear(int x, int y, int z) {
    return slices.get(z).depth(0, x, y) > 0 && slices.get(z).depth(1, x, y) > 0;
  }

  /**
   * The weight in a blend of a point of a slice: the square of its depth along both axes.
   *
   * @param reach how many slices on either side are interpolated with it
   */
  double weight(double x, double y, int z, int reach) {
    double across = slices.get(z).depth(0, x, y);
    double down = slices.get(z).depth(1, x, y);
    if (Math.min(across, down) <= -FRINGE) {
      return PADDING_WEIGHT;
    }
    for (int near = Math.max(0, z - reach);
        near <= Math.min(slices.size() - 1, z + reach);
        near++) {
      if (near != z) {
        across = Math.min(across, slices.get(near).depth(0, x, y));
        down = Math.min(down, slices.get(near).depth(1, x, y));
      }
    }
    return Math.min(across, down) > 0 ? across * across * down * down : FRINGE_WEIGHT;
  }

  /** Puts the upper (1) or lower (−1) convex envelope of some lines' values in place of all. */
  private static void envelop(int[] values, int[] lines, int sign) {
    int[] hull = new int[lines.length];
    int count = 0;
    for (int line : lines) {
      while (count > 1
          && sign * between(values, hull[count - 2], line, hull[count - 1])
              >= sign * values[hull[count - 1]]) {
        count--;
      }
      hull[count++] = line;
    }
    for (int i = 1; i < count; i++) {
      for (int line = hull[i - 1] + 1; line < hull[i]; line++) {
        values[line] = (int) Math.round(between(values, hull[i - 1], hull[i], line));
      }
    }
  }

  private static double between(int[] values, int from, int to, int at) {
    return values[from] + (double) (values[to] - values[from]) * (at - from) / (to - from);
  }
}
