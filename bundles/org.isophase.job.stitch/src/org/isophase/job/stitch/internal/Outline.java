package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.image.Image;
import org.isophase.image.Samples;

/**
 * The part of a tile's plane that holds data. A tile whose lens distortion has been corrected is
 * framed by zeros, which must be neither matched nor blended.
 */
final class Outline {
  /** The pixels next to a frame were interpolated with it. */
  private static final int FRINGE = 2;

  /** More zeros than this share of a tile are a dark background. */
  private static final double LARGEST_FRAME = 0.3;

  /** A frame ends in a step to at least this share of the mean; a background fades. */
  private static final double LEAST_STEP = 0.4;

  /** For each axis, where each line along it begins and ends. */
  private final int[][] starts = new int[2][];

  private final int[][] ends = new int[2][];
  private final boolean framed;

  private Outline(int[] size, boolean framed) {
    this.framed = framed;
    for (int axis = 0; axis < 2; axis++) {
      starts[axis] = new int[size[1 - axis]];
      ends[axis] = new int[size[1 - axis]];
      Arrays.fill(ends[axis], size[axis]);
    }
  }

  static Outline of(Image image, int[] size) {
    IntToDoubleFunction value =
        i -> {
          double sum = 0;
          for (Samples plane : image.planes()) {
            sum += Math.abs(plane.get(i));
          }
          return sum;
        };
    int count = size[0] * size[1];
    if (size[2] == 1
        && IntStream.of(0, size[0] - 1, count - size[0], count - 1)
                .filter(corner -> value.applyAsDouble(corner) == 0)
                .count()
            > 1) {
      Outline outline = new Outline(size, true);
      outline.trim(0, size[0], 1, size[0], value);
      outline.trim(1, size[1], size[0], 1, value);
      if (outline.isFrame(size, value)) {
        return outline;
      }
    }
    return new Outline(size, false);
  }

  boolean isFramed() {
    return framed;
  }

  /** How far a point lies inside along an axis, on the line through it; not positive outside. */
  double depth(int axis, double along, int line) {
    return Math.min(along + 0.5 - starts[axis][line], ends[axis][line] - 0.5 - along);
  }

  boolean contains(int x, int y) {
    return depth(0, x, y) > 0 && depth(1, y, x) > 0;
  }

  private void trim(int axis, int length, int step, int lineStep, IntToDoubleFunction value) {
    for (int line = 0; line < starts[axis].length; line++) {
      int start = 0;
      int end = length;
      while (start < end && value.applyAsDouble(line * lineStep + start * step) == 0) {
        start++;
      }
      while (end > start && value.applyAsDouble(line * lineStep + (end - 1) * step) == 0) {
        end--;
      }
      starts[axis][line] = start > 0 ? start + FRINGE : 0;
      ends[axis][line] = end < length ? end - FRINGE : length;
    }
  }

  private boolean isFrame(int[] size, IntToDoubleFunction value) {
    var inside = new DoubleSummaryStatistics();
    var rim = new DoubleSummaryStatistics();
    long zeros = 0;
    for (int y = 0; y < size[1]; y++) {
      for (int x = starts[0][y]; x < ends[0][y]; x++) {
        if (contains(x, y)) {
          double here = value.applyAsDouble(y * size[0] + x);
          inside.accept(here);
          zeros += here == 0 ? 1 : 0;
          if (x > 0 && !contains(x - 1, y)
              || y > 0 && !contains(x, y - 1)
              || x + 1 < size[0] && !contains(x + 1, y)
              || y + 1 < size[1] && !contains(x, y + 1)) {
            rim.accept(here);
          }
        }
      }
    }
    long outside = (long) size[0] * size[1] - inside.getCount();
    return outside < LARGEST_FRAME * size[0] * size[1]
        && zeros < outside / 100
        && rim.getAverage() > LEAST_STEP * inside.getAverage();
  }
}
