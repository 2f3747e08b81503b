package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;

/**
 * The directions of the edges in a small window, against which a block's are tried. A place is the
 * flat offset of the block's first voxel.
 */
final class EdgeWindow {
  /** Edges count alike unless their square is below this share of the mean. */
  private static final double WEAK_EDGE = 0.1;

  private static final int SCREENING_STEP = 5;
  private static final double RIVAL = 0.75;

  private final Shape window;
  private final Shape block;
  private final int width;
  private final int[] rows;
  private final int[] places;
  private final boolean[] near;
  private final float[] values;
  private final float[] gaps;
  private final float[] edges;
  private final float[] strengths;

  /**
   * What all windows of one size share: where a block's rows begin, its places, and which of them
   * are next to the middle one.
   */
  record Layout(Shape window, Shape block, int[] rows, int[] places, boolean[] near) {
    static Layout of(Shape window, Shape block) {
      int[] rows = new int[block.lines(0)];
      Arrays.setAll(
          rows,
          row ->
              (row / block.length(1) * window.length(1) + row % block.length(1))
                  * window.length(0));
      int[] counts = window.lengths();
      Arrays.setAll(counts, axis -> counts[axis] - block.length(axis) + 1);
      Shape shifts = Shape.of(counts);
      int[] places = new int[shifts.size()];
      boolean[] near = new boolean[places.length];
      for (int i = 0; i < places.length; i++) {
        int[] shift = shifts.index(i);
        places[i] = window.offset(shift);
        near[i] = true;
        for (int axis = 0; axis < shift.length; axis++) {
          near[i] &= Math.abs(shift[axis] - counts[axis] / 2) <= 1;
        }
      }
      return new Layout(window, block, rows, places, near);
    }
  }

  EdgeWindow(ScalarImage image, Layout layout) {
    window = layout.window;
    block = layout.block;
    width = block.length(0);
    rows = layout.rows;
    places = layout.places;
    near = layout.near;
    values = image.values();
    float[] missing = new float[values.length];
    boolean any = image.hasGaps();
    for (int i = 0; any && i < missing.length; i++) {
      missing[i] = Float.isNaN(values[i]) ? 1 : 0;
    }
    gaps = any ? blockSums(missing) : missing;
    edges = edges(image.tensor());
    strengths = strengths();
  }

  float[] blockAt(int place) {
    float[] pattern = new float[3 * block.size()];
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(edges, 3 * (place + rows[row]), pattern, 3 * row * width, 3 * width);
    }
    return pattern;
  }

  /** How nearly a block's edges are parallel to those at a place, whatever their sign. */
  double score(float[] pattern, int place) {
    return score(pattern, place, 1);
  }

  /** The place with the best score; a corner if none has any. */
  int bestPlace(float[] pattern) {
    // If a few rows already favour a place next to the still one, only its close rivals need a
    // second look.
    double[] rough = new double[places.length];
    int favourite = 0;
    for (int i = 0; i < places.length; i++) {
      rough[i] = score(pattern, places[i], SCREENING_STEP);
      favourite = rough[i] > rough[favourite] ? i : favourite;
    }
    double bar = near[favourite] ? RIVAL * rough[favourite] : 0;
    int best = 0;
    double top = 0;
    for (int i = 0; i < places.length; i++) {
      double score = rough[i] < bar ? 0 : score(pattern, places[i]);
      best = score > top ? places[i] : best;
      top = Math.max(top, score);
    }
    return best;
  }

  /**
   * How far along an axis the top of a parabola through a place and its neighbours lies; 0 on a
   * ridge.
   */
  double summit(float[] pattern, int place, int axis) {
    double here = score(pattern, place);
    double before = score(pattern, place - window.stride(axis));
    double after = score(pattern, place + window.stride(axis));
    return Math.clamp(
        (after - before) / (2 * Math.max(2 * here - before - after, 0.01 * here) + 1e-12), -1, 1);
  }

  private double score(float[] pattern, int place, int rowStep) {
    return parallelism(pattern, place, rowStep)
        / Math.sqrt(
            (strengths[place] + 1e-9)
                * (gaps[place] > 0 ? shareCompared(pattern, place, rowStep) : 1));
  }

  /**
   * The share of a block's edges that meet data at a place. Its floor keeps slivers from winning by
   * chance.
   */
  private double shareCompared(float[] pattern, int place, int rowStep) {
    float all = 1e-9f;
    float compared = 0;
    for (int row = 0; row < rows.length; row += rowStep) {
      for (int at = place + rows[row], end = at + width, i = 3 * row * width;
          at < end;
          at++, i += 3) {
        float square =
            pattern[i] * pattern[i]
                + pattern[i + 1] * pattern[i + 1]
                + pattern[i + 2] * pattern[i + 2];
        all += square * square;
        compared += Float.isNaN(values[at]) ? 0 : square * square;
      }
    }
    return Math.max(0.3, compared / all);
  }

  private float parallelism(float[] own, int place, int rowStep) {
    float[] seen = edges;
    int length = 3 * width;
    float sum = 0;
    for (int row = 0; row < rows.length; row += rowStep) {
      for (int i = row * length, end = i + length, at = 3 * (place + rows[row]);
          i < end;
          i += 3, at += 3) {
        float product = own[i] * seen[at] + own[i + 1] * seen[at + 1] + own[i + 2] * seen[at + 2];
        sum += product * product;
      }
    }
    return sum;
  }

  /** The {@link #parallelism} of the window with itself, for a block at each flat offset. */
  private float[] strengths() {
    float[] seen = edges;
    float[] sums = new float[window.size()];
    for (int i = 0; i < sums.length; i++) {
      float square =
          seen[3 * i] * seen[3 * i]
              + seen[3 * i + 1] * seen[3 * i + 1]
              + seen[3 * i + 2] * seen[3 * i + 2];
      sums[i] = square * square;
    }
    return blockSums(sums);
  }

  /** For each place, the sum of some values over the block there. */
  private float[] blockSums(float[] terms) {
    float[] sums = terms;
    for (int axis = block.rank() - 1; axis >= 0; axis--) {
      float[] ones = new float[block.length(axis)];
      Arrays.fill(ones, 1);
      float[] next = new float[sums.length - (ones.length - 1) * window.stride(axis)];
      Kernels.combine(sums, 0, window.stride(axis), ones, next, 0, next.length);
      sums = next;
    }
    return sums;
  }

  /**
   * Three components for each voxel: the gradient, scaled to length 1 unless it is weak, and 0 next
   * to a NaN.
   */
  private static float[] edges(RealTensor image) {
    float[] values = image.values();
    float[] edges = new float[3 * values.length];
    for (int axis = 0; axis < image.shape().rank(); axis++) {
      differentiate(values, image.shape().stride(axis), image.shape().length(axis), edges, axis);
    }
    float weak =
        (float) (WEAK_EDGE * Kernels.dot(edges, 0, edges, 0, edges.length) / values.length + 1e-12);
    for (int i = 0; i < edges.length; i += 3) {
      float scale =
          1
              / (float)
                  Math.sqrt(
                      edges[i] * edges[i]
                          + edges[i + 1] * edges[i + 1]
                          + edges[i + 2] * edges[i + 2]
                          + weak);
      edges[i] *= scale;
      edges[i + 1] *= scale;
      edges[i + 2] *= scale;
    }
    return edges;
  }

  private static void differentiate(
      float[] values, int stride, int length, float[] edges, int component) {
    for (int start = 0; start < values.length; start += stride * length) {
      int end = start + stride * length;
      for (int i = start; i < end; i++) {
        int before = i - stride >= start ? i - stride : i;
        int after = i + stride < end ? i + stride : i;
        float slope = (values[after] - values[before]) * (after - before > stride ? 0.5f : 1);
        edges[3 * i + component] = Float.isNaN(slope) ? 0 : slope;
      }
    }
  }
}
