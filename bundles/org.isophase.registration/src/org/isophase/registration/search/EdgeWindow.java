package org.isophase.registration.search;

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

  /** A block's rows are compared in so many interleaved passes. */
  private static final int PASSES = 5;

  private static final double RIVAL = 0.75;

  /** So few places are not worth halving, which might lose the best. */
  private static final int FEW_PLACES = 32;

  /** The numbers for each voxel of a pattern. */
  private static final int PARTS = 4;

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

  /** For each voxel of the block at a place, its edge and that edge's weight. */
  float[] blockAt(int place) {
    float[] pattern = new float[PARTS * block.size()];
    for (int i = 0; i < block.size(); i++) {
      int at = 3 * (place + rows[i / width] + i % width);
      float square = 0;
      for (int axis = 0; axis < 3; axis++) {
        pattern[PARTS * i + axis] = edges[at + axis];
        square += edges[at + axis] * edges[at + axis];
      }
      pattern[PARTS * i + 3] = square * square;
    }
    return pattern;
  }

  /** How nearly a block's edges are parallel to those at a place, whatever their sign. */
  double score(float[] pattern, int place) {
    return score(
        parallelism(pattern, place, 0, 1),
        gaps[place] > 0 ? compared(pattern, place, 0, 1) / (total(pattern, 0, 1) + 1e-9f) : 1,
        place);
  }

  /**
   * The place with the best score; a corner if none has any. After each pass over some of the rows,
   * the worse half of the places drops out.
   */
  int bestPlace(float[] pattern) {
    float[] sums = new float[places.length];
    float[] met = new float[places.length];
    // A score in the upper half and the place's number in the lower one, to be sorted together.
    long[] ranks = new long[places.length];
    Arrays.setAll(ranks, i -> i);
    float all = 1e-9f;
    int out = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      all += total(pattern, pass, PASSES);
      for (int rank = out; rank < ranks.length; rank++) {
        int i = (int) ranks[rank];
        int place = places[i];
        sums[i] += parallelism(pattern, place, pass, PASSES);
        met[i] = gaps[place] > 0 ? met[i] + compared(pattern, place, pass, PASSES) : all;
        float score = (float) score(sums[i], met[i] / all, place);
        ranks[rank] = (long) Float.floatToRawIntBits(score) << 32 | i;
      }
      Arrays.sort(ranks, out, ranks.length);
      out = dropped(ranks, out);
    }
    return ranks[ranks.length - 1] >> 32 == 0 ? 0 : places[(int) ranks[ranks.length - 1]];
  }

  /** If a place next to the still one leads, only its close rivals need another look. */
  private int dropped(long[] ranks, int sofar) {
    long leader = ranks[ranks.length - 1];
    int out = Math.max(sofar, Math.min((sofar + ranks.length) / 2, ranks.length - FEW_PLACES));
    double bar = near[(int) leader] ? RIVAL * Float.intBitsToFloat((int) (leader >> 32)) : 0;
    while (Float.intBitsToFloat((int) (ranks[out] >> 32)) < bar) {
      out++;
    }
    return out;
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

  /** The floor on the share that was compared keeps slivers from winning by chance. */
  private double score(float parallelism, float share, int place) {
    return parallelism / Math.sqrt((strengths[place] + 1e-9) * (share < 0.3f ? 0.3f : share));
  }

  /** The weight of some rows of a block's edges. */
  private float total(float[] pattern, int firstRow, int rowStep) {
    float sum = 0;
    for (int row = firstRow; row < rows.length; row += rowStep) {
      for (int i = row * width; i < (row + 1) * width; i++) {
        sum += pattern[PARTS * i + 3];
      }
    }
    return sum;
  }

  /** The part of that {@link #total} that meets data at a place. */
  private float compared(float[] pattern, int place, int firstRow, int rowStep) {
    float[] seen = values;
    float sum = 0;
    for (int row = firstRow; row < rows.length; row += rowStep) {
      for (int at = place + rows[row], end = at + width, i = PARTS * row * width + 3;
          at < end;
          at++, i += PARTS) {
        sum += Float.isNaN(seen[at]) ? 0 : pattern[i];
      }
    }
    return sum;
  }

  private float parallelism(float[] own, int place, int firstRow, int rowStep) {
    float[] seen = edges;
    int length = PARTS * width;
    float sum = 0;
    for (int row = firstRow; row < rows.length; row += rowStep) {
      for (int i = row * length, end = i + length, at = 3 * (place + rows[row]);
          i < end;
          i += PARTS, at += 3) {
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
    Shape shape = image.shape();
    double squares = 0;
    for (int row = 0; row < shape.lines(0); row++) {
      squares += differentiate(values, shape, row, edges);
    }
    float weak = (float) (WEAK_EDGE * squares / values.length + 1e-12);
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

  /** Central differences along a row, one-sided at the border. Returns the sum of their squares. */
  private static float differentiate(float[] values, Shape shape, int row, float[] edges) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    int up = row % ny > 0 ? nx : 0;
    int down = row % ny < ny - 1 ? nx : 0;
    int back = row >= ny ? nx * ny : 0;
    int front = row / ny < shape.length(2) - 1 ? nx * ny : 0;
    float byY = up == down ? 0.5f : 1;
    float byZ = back == front ? 0.5f : 1;
    float squares = 0;
    for (int first = row * nx, last = first + nx - 1, i = first; i <= last; i++) {
      float x =
          i > first && i < last
              ? 0.5f * (values[i + 1] - values[i - 1])
              : values[Math.min(i + 1, last)] - values[Math.max(i - 1, first)];
      float y = byY * (values[i + down] - values[i - up]);
      float z = byZ * (values[i + front] - values[i - back]);
      x = Float.isNaN(x) ? 0 : x;
      y = Float.isNaN(y) ? 0 : y;
      z = Float.isNaN(z) ? 0 : z;
      edges[3 * i] = x;
      edges[3 * i + 1] = y;
      edges[3 * i + 2] = z;
      squares += x * x + y * y + z * z;
    }
    return squares;
  }
}
