package org.isophase.method.intensity.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * One implicit step of diffusion along each axis: solves (1 + time · L)·y = x for the Laplacian L
 * of a line. It is symmetric and positive, as a preconditioner must be, and its cost does not
 * depend on the time.
 */
final class Diffusion {
  private final Shape shape;
  private final float time;

  /** For each axis, the reciprocal pivots of the tridiagonal system. */
  private final float[][] pivots = new float[3][];

  Diffusion(Shape shape, double time) {
    this.shape = shape;
    this.time = (float) time;
    for (int axis = 0; axis < pivots.length; axis++) {
      int n = shape.length(axis);
      pivots[axis] = new float[n];
      double pivot = 0;
      for (int i = 0; i < n; i++) {
        int neighbours = (i > 0 ? 1 : 0) + (i < n - 1 ? 1 : 0);
        pivot = 1 / (1 + time * neighbours - time * time * pivot);
        pivots[axis][i] = (float) pivot;
      }
    }
  }

  /** Diffuses each of several arrays in place. */
  void apply(float[][] parts, Workers workers) {
    int nx = shape.length(0);
    int slice = shape.stride(2);
    int nz = shape.length(2);
    workers.forRanges(
        parts.length * nz,
        16 * slice,
        (from, to) -> {
          for (int task = from; task < to; task++) {
            float[] values = parts[task / nz];
            int start = task % nz * slice;
            for (int row = start; row < start + slice; row += 2 * nx) {
              along(values, row, row + nx < start + slice ? row + nx : row, pivots[0]);
            }
            across(values, start, nx, nx, pivots[1]);
          }
        });
    if (nz > 1) {
      workers.forRanges(
          slice,
          4 * parts.length * nz,
          (from, to) -> {
            for (float[] values : parts) {
              across(values, from, to - from, slice, pivots[2]);
            }
          });
    }
  }

  /**
   * Each value waits for the one before, so two rows take no longer than one. They may be the same.
   */
  private void along(float[] values, int row, int other, float[] pivot) {
    float carry = 0;
    float second = 0;
    for (int x = 0; x < pivot.length; x++) {
      float link = pivot[x] * time;
      carry = pivot[x] * values[row + x] + link * carry;
      second = pivot[x] * values[other + x] + link * second;
      values[row + x] = carry;
      values[other + x] = second;
    }
    for (int x = pivot.length - 2; x >= 0; x--) {
      float link = pivot[x] * time;
      carry = values[row + x] + link * carry;
      second = values[other + x] + link * second;
      values[row + x] = carry;
      values[other + x] = second;
    }
  }

  /** Solves so many neighbouring lines at once, whose elements lie a stride apart. */
  private void across(float[] values, int start, int lines, int stride, float[] pivot) {
    for (int k = 0; k < pivot.length; k++) {
      mix(
          values,
          start + k * stride,
          lines,
          pivot[k],
          -stride * Math.min(k, 1),
          k > 0 ? pivot[k] * time : 0);
    }
    for (int k = pivot.length - 2; k >= 0; k--) {
      mix(values, start + k * stride, lines, 1, stride, pivot[k] * time);
    }
  }

  private static void mix(float[] values, int from, int count, float own, int offset, float other) {
    for (int i = from, end = from + count; i < end; i++) {
      values[i] = own * values[i] + other * values[i + offset];
    }
  }
}
