package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.isophase.image.Grid;

/** Whole pixels along three axes. It is empty if a length is not positive. */
record Box(int[] from, int[] size) {
  /** A vector from its value along each axis. */
  static int[] ints(IntUnaryOperator value) {
    return new int[] {value.applyAsInt(0), value.applyAsInt(1), value.applyAsInt(2)};
  }

  /** A vector from its value along each axis. */
  static double[] doubles(IntToDoubleFunction value) {
    return new double[] {value.applyAsDouble(0), value.applyAsDouble(1), value.applyAsDouble(2)};
  }

  static int[] rounded(double[] point) {
    return ints(axis -> (int) Math.round(point[axis]));
  }

  static Box between(int[] from, int[] to) {
    return new Box(from, ints(axis -> to[axis] - from[axis]));
  }

  /** The grid of so many pixels, with two axes if it is one pixel deep. */
  static Grid grid(int[] size) {
    return size[2] > 1 ? Grid.of(size) : Grid.of(size[0], size[1]);
  }

  /** The first index beyond it. */
  int to(int axis) {
    return from[axis] + size[axis];
  }

  long count() {
    return size[0] > 0 && size[1] > 0 && size[2] > 0 ? (long) size[0] * size[1] * size[2] : 0;
  }

  double[] centre() {
    return doubles(axis -> from[axis] + (size[axis] - 1) / 2.0);
  }

  Box meet(Box other) {
    return between(
        ints(axis -> Math.max(from[axis], other.from[axis])),
        ints(axis -> Math.min(to(axis), other.to(axis))));
  }

  Box moved(int[] step) {
    return new Box(ints(axis -> from[axis] + step[axis]), size);
  }

  Box movedBack(int[] step) {
    return new Box(ints(axis -> from[axis] - step[axis]), size);
  }

  Box grown(int[] margin) {
    return between(ints(axis -> from[axis] - margin[axis]), ints(axis -> to(axis) + margin[axis]));
  }

  /** Cuts it into so many nearly equal parts along each axis. */
  List<Box> split(int[] parts) {
    List<Box> boxes = new ArrayList<>();
    for (int i = 0; i < parts[0] * parts[1] * parts[2]; i++) {
      int[] at = {i % parts[0], i / parts[0] % parts[1], i / parts[0] / parts[1]};
      boxes.add(
          between(
              ints(axis -> from[axis] + (int) ((long) size[axis] * at[axis] / parts[axis])),
              ints(axis -> from[axis] + (int) (size[axis] * (at[axis] + 1L) / parts[axis]))));
    }
    return boxes;
  }
}
