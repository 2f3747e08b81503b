package org.isophase.registration.metric;

import org.isophase.tensor.Shape;

/**
 * Means over each cell and its nearest neighbours along every axis, taken in place. A cell at the
 * border stands in for its missing neighbour.
 *
 * @param sides for each axis the weight of either neighbour, which is half the window's variance
 */
record CellWindow(Shape shape, float[] sides) {

  /** Replaces values by their means. */
  void apply(float[] values) {
    int nx = shape.length(0);
    int slice = nx * shape.length(1);
    float[] before = new float[slice];
    for (int start = 0; start < values.length; start += slice) {
      for (int row = start; row < start + slice; row += nx) {
        along(values, row, row + nx - 1);
      }
      across(values, start, start + slice, nx, sides[1], before);
    }
    across(values, 0, values.length, slice, sides[2], before);
  }

  private void along(float[] values, int first, int last) {
    float weight = sides[0];
    float here = values[first];
    float rise = 0;
    for (int i = first; i < last; i++) {
      float next = values[i + 1];
      float onward = next - here;
      values[i] = here + weight * (onward - rise);
      rise = onward;
      here = next;
    }
    values[last] = here - weight * rise;
  }

  /** Mixes runs that lie a stride apart, and keeps each one's old values for the next. */
  private void across(float[] values, int from, int to, int stride, float weight, float[] before) {
    if (to - from > stride) {
      System.arraycopy(values, from, before, 0, stride);
      for (int run = from; run < to; run += stride) {
        mix(values, run, stride, run + stride < to ? run + stride : run, weight, before);
      }
    }
  }

  private static void mix(
      float[] values, int run, int count, int next, float weight, float[] before) {
    float own = 1 - 2 * weight;
    for (int i = 0; i < count; i++) {
      float here = values[run + i];
      values[run + i] = own * here + weight * (before[i] + values[next + i]);
      before[i] = here;
    }
  }
}
