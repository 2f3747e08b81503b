package org.isophase.job.stitch.internal;

import java.util.Arrays;
import org.isophase.image.Filters;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.registration.prepare.Stripes;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * A part of a tile, binned and freed of all that the camera adds to every tile alike: shading, and
 * the stripes of its rows and columns.
 *
 * @param box the pixels that it was made from
 */
record TileDetail(Region box, int[] bin, ScalarImage image) {
  /** Anything wider than this, in bins, goes. What is left is nearly white noise. */
  private static final double WIDTH = 1.2;

  /** Values are held to about this many times the typical one, so that no speck decides alone. */
  private static final double LIMIT = 12;

  /** No axis is binned to fewer cells. */
  private static final int LEAST_CELLS = 16;

  /** A broad band is smoothed by this many bins, and keeps this many times the width. */
  private static final double SMOOTHING = 1.5;

  private static final double BROADER = 4;

  /** Which of a scene's frequencies are matched. */
  enum Band {
    FINE,
    /** For a blurred scene, whose fine detail is all noise. */
    BROAD,
    /** With strong frequencies held down, for a scene in which a pattern repeats. */
    WHITE
  }

  static TileDetail of(Pixels pixels, Region box, int[] bin, Band band) {
    ScalarImage sums = pixels.binned(box, bin);
    double width = band == Band.BROAD ? BROADER * WIDTH : WIDTH;
    ScalarImage detail =
        Filters.detail(sums, new double[] {width, width, width}, 0, Workers.SERIAL);
    if (band == Band.BROAD) {
      detail = Filters.gaussian(detail, SMOOTHING, Workers.SERIAL);
    } else if (band == Band.WHITE) {
      detail = ShiftSearch.whitened(detail, Workers.SERIAL);
    }
    detail = Stripes.removedFrom(detail);
    float[] values = detail.values();
    float limit = (float) (LIMIT * typical(values)) + Float.MIN_NORMAL;
    for (int i = 0; i < values.length; i++) {
      values[i] /= limit + Math.abs(values[i]);
    }
    return new TileDetail(box, bin, detail);
  }

  /** The smallest bins, as near to cubes as short axes allow, that leave at most so many cells. */
  static int[] binFor(int[] size, long cells) {
    for (int edge = 1; ; edge++) {
      int most = edge;
      int[] bin = Triples.ints(axis -> Math.clamp(size[axis] / LEAST_CELLS, 1, most));
      if ((long) (size[0] / bin[0]) * (size[1] / bin[1]) * (size[2] / bin[2]) <= cells
          || Arrays.stream(bin).allMatch(length -> length < most)) {
        return bin;
      }
    }
  }

  int length(int axis) {
    return image.grid().shape().length(axis);
  }

  /** The sum of its products with another, within a box of its own tile. */
  double agreement(TileDetail other, double[] offset, Region within) {
    int[] lag =
        Triples.rounded(
            Triples.doubles(k -> (offset[k] + other.box.start(k) - box.start(k)) / bin[k]));
    int[] from =
        Triples.ints(k -> Math.max(Math.max(0, lag[k]), (within.start(k) - box.start(k)) / bin[k]));
    int[] to =
        Triples.ints(
            k ->
                Math.min(
                    Math.min(length(k), lag[k] + other.length(k)),
                    Math.ceilDiv(within.end(k) - box.start(k), bin[k])));
    double sum = 0;
    for (int z = from[2]; from[0] < to[0] && z < to[2]; z++) {
      for (int y = from[1]; y < to[1]; y++) {
        int i = (z * length(1) + y) * length(0) + from[0];
        int j = ((z - lag[2]) * other.length(1) + y - lag[1]) * other.length(0) + from[0] - lag[0];
        sum += Kernels.dot(image.values(), i, other.image.values(), j, to[0] - from[0]);
      }
    }
    return sum;
  }

  /**
   * The mean size of the values that are below the mean size: that of the noise, if it is sparse.
   */
  private static double typical(float[] values) {
    double mean = meanBelow(values, Float.POSITIVE_INFINITY);
    return Math.max(2 * meanBelow(values, (float) mean), 0.05 * mean);
  }

  private static double meanBelow(float[] values, float bound) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < values.length; i += 3) {
      float size = Math.abs(values[i]);
      sum += size <= bound ? size : 0;
      count += size <= bound ? 1 : 0;
    }
    return sum / Math.max(1, count);
  }
}
