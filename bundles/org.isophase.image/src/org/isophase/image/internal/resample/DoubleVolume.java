package org.isophase.image.internal.resample;

import org.isophase.tensor.Shape;

/** Double-precision values with their shape, worked on a line at a time. */
public record DoubleVolume(Shape shape, double[] values) {
  /** Copies out the line with this number among those that run along an axis. */
  void readLine(int axis, int line, double[] out) {
    int stride = shape.stride(axis);
    for (int i = 0, at = start(axis, line); i < shape.length(axis); i++, at += stride) {
      out[i] = values[at];
    }
  }

  void writeLine(int axis, int line, double[] in) {
    int stride = shape.stride(axis);
    for (int i = 0, at = start(axis, line); i < shape.length(axis); i++, at += stride) {
      values[at] = in[i];
    }
  }

  /** The index that stands for {@code i} on a line reflected at the outer faces of its ends. */
  static int mirror(int i, int n) {
    if (i >= 0 && i < n) {
      return i;
    }
    int phase = Math.floorMod(i, 2 * n);
    return phase < n ? phase : 2 * n - 1 - phase;
  }

  private int start(int axis, int line) {
    int stride = shape.stride(axis);
    return line / stride * stride * shape.length(axis) + line % stride;
  }
}
