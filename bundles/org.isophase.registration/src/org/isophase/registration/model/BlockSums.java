package org.isophase.registration.model;

import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;

/** Adds up values at cells in fewer, equal blocks. A cell on a boundary is shared by its parts. */
final class BlockSums {
  private final Shape cells;

  /** For each axis and block: its first cell, and the share of each cell from there on. */
  private final int[][] first;

  private final float[][][] shares;

  BlockSums(Shape cells, Shape blocks) {
    this.cells = cells;
    first = new int[cells.rank()][];
    shares = new float[cells.rank()][][];
    for (int axis = 0; axis < first.length; axis++) {
      int count = blocks.length(axis);
      first[axis] = new int[count];
      shares[axis] = new float[count][];
      for (int block = 0; block < count; block++) {
        double from = (double) block * cells.length(axis) / count;
        double to = (block + 1.0) * cells.length(axis) / count;
        float[] own = new float[(int) Math.ceil(to) - (int) from];
        for (int k = 0, cell = (int) from; k < own.length; k++, cell++) {
          own[k] = (float) (Math.min(to, cell + 1) - Math.max(from, cell));
        }
        first[axis][block] = (int) from;
        shares[axis][block] = own;
      }
    }
  }

  /** The sum in each block. The last axis goes first, while its runs are longest. */
  float[] of(float[] values) {
    float[] in = values;
    for (int axis = first.length - 1; axis >= 0; axis--) {
      int stride = cells.stride(axis);
      int line = stride * cells.length(axis);
      int count = first[axis].length;
      float[] out = new float[in.length / line * count * stride];
      for (int start = 0, to = 0; start < in.length; start += line) {
        for (int block = 0; block < count; block++, to += stride) {
          Kernels.combine(
              in,
              start + first[axis][block] * stride,
              stride,
              shares[axis][block],
              out,
              to,
              stride);
        }
      }
      in = out;
    }
    return in;
  }
}
