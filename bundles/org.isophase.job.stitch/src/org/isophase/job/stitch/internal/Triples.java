package org.isophase.job.stitch.internal;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.isophase.image.Grid;

/** Points and sizes along three axes. A picture is one pixel deep. */
final class Triples {
  private Triples() {}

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

  static int[] negated(int[] step) {
    return ints(axis -> -step[axis]);
  }

  /** The grid of so many pixels, with two axes if it is one pixel deep. */
  static Grid grid(int[] size) {
    return size[2] > 1 ? Grid.of(size) : Grid.of(size[0], size[1]);
  }
}
