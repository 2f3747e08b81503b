package org.isophase.image.internal;

import java.util.Arrays;
import org.isophase.image.ScalarImage;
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

  private final Shape window;
  private final Shape block;
  private final float[] values;
  private final boolean gaps;
  private final float[] edges;
  private final float[] strengths;

  EdgeWindow(ScalarImage image, Shape block) {
    this.window = image.grid().shape();
    this.block = block;
    values = image.values();
    gaps = image.hasGaps();
    edges = edges(image.tensor());
    strengths = strengths();
  }

  float[] blockAt(int place) {
    float[] pattern = new float[3 * block.size()];
    for (int row = 0; row < block.lines(0); row++) {
      int from =
          place
              + (row / block.length(1) * window.length(1) + row % block.length(1))
                  * window.length(0);
      System.arraycopy(edges, 3 * from, pattern, 3 * row * block.length(0), 3 * block.length(0));
    }
    return pattern;
  }

  /** How nearly a block's edges are parallel to those at a place, whatever their sign. */
  double score(float[] pattern, int place) {
    return parallelism(pattern, place)
        / Math.sqrt((strengths[place] + 1e-9) * (gaps ? shareCompared(pattern, place) : 1));
  }

  /**
   * The share of a block's edges that meet data at a place. Its floor keeps slivers from winning by
   * chance.
   */
  private double shareCompared(float[] pattern, int place) {
    float all = 1e-9f;
    float compared = 0;
    for (int row = 0, i = 0; row < block.lines(0); row++) {
      int at =
          place
              + (row / block.length(1) * window.length(1) + row % block.length(1))
                  * window.length(0);
      for (int end = at + block.length(0); at < end; at++, i += 3) {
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

  /** The place with the best score; a corner if none has any. */
  int bestPlace(float[] pattern) {
    int best = 0;
    double top = 0;
    for (int z = 0; z <= window.length(2) - block.length(2); z++) {
      for (int y = 0; y <= window.length(1) - block.length(1); y++) {
        int row = (z * window.length(1) + y) * window.length(0);
        for (int place = row; place <= row + window.length(0) - block.length(0); place++) {
          double score = score(pattern, place);
          best = score > top ? place : best;
          top = Math.max(top, score);
        }
      }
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

  private float parallelism(float[] own, int from) {
    float[] seen = edges;
    int length = 3 * block.length(0);
    int row = 3 * window.length(0);
    int ny = block.length(1);
    float sum = 0;
    for (int i = 0, y = 0, at = 3 * from; i < own.length; at += row - length) {
      for (int end = i + length; i < end; i += 3, at += 3) {
        float product = own[i] * seen[at] + own[i + 1] * seen[at + 1] + own[i + 2] * seen[at + 2];
        sum += product * product;
      }
      if (++y == ny) {
        y = 0;
        at += (window.length(1) - ny) * row;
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
    for (int i = 0, at = 0; i < values.length; at = (at + 1) % length) {
      int before = at > 0 ? stride : 0;
      int after = at < length - 1 ? stride : 0;
      float scale = before == after ? 0.5f : 1;
      for (int end = i + stride; i < end; i++) {
        float slope = (values[i + after] - values[i - before]) * scale;
        edges[3 * i + component] = Float.isNaN(slope) ? 0 : slope;
      }
    }
  }
}
