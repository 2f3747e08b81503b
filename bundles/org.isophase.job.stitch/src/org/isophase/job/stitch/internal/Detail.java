package org.isophase.job.stitch.internal;

import java.util.Arrays;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A part of a tile, binned and freed of all that the camera adds to every tile alike: shading, and
 * the stripes of its rows and columns.
 *
 * @param box the pixels that it was made from
 */
record Detail(Box box, int[] bin, ScalarImage image) {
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

  static Detail of(Pixels pixels, Box box, int[] bin, Band band) {
    ScalarImage sums = pixels.binned(box, bin);
    double width = band == Band.BROAD ? BROADER * WIDTH : WIDTH;
    ScalarImage detail =
        Filters.detail(sums, new double[] {width, width, width}, 0, Workers.SERIAL);
    if (band == Band.BROAD) {
      detail = Filters.gaussian(detail, SMOOTHING, Workers.SERIAL);
    } else if (band == Band.WHITE) {
      detail = whitened(detail);
    }
    destripe(detail);
    float[] values = detail.values();
    float limit = (float) (LIMIT * typical(values)) + Float.MIN_NORMAL;
    for (int i = 0; i < values.length; i++) {
      values[i] /= limit + Math.abs(values[i]);
    }
    return new Detail(box, bin, detail);
  }

  private static ScalarImage whitened(ScalarImage image) {
    Shape shape = image.grid().shape();
    Shape period = Fft.fastShape(shape);
    int[] start = new int[shape.rank()];
    ComplexTensor spectrum = Fft.forwardReal(image.tensor().crop(start, period), Workers.SERIAL);
    ComplexTensor white =
        CrossSpectrum.whitened(spectrum, CrossSpectrum.meanMagnitude(spectrum) / 2);
    return new ScalarImage(
        image.grid(),
        Fft.inverseReal(white, period.length(0), Workers.SERIAL).crop(start, shape).values());
  }

  /** The smallest bins, as near to cubes as short axes allow, that leave at most so many cells. */
  static int[] binFor(int[] size, long cells) {
    for (int edge = 1; ; edge++) {
      int most = edge;
      int[] bin = Box.ints(axis -> Math.clamp(size[axis] / LEAST_CELLS, 1, most));
      if ((long) (size[0] / bin[0]) * (size[1] / bin[1]) * (size[2] / bin[2]) <= cells
          || Arrays.stream(bin).allMatch(length -> length < most)) {
        return bin;
      }
    }
  }

  /** Takes away the mean of each row and then of each column. */
  private static void destripe(ScalarImage image) {
    float[] values = image.values();
    int width = image.grid().shape().length(0);
    float[] means = new float[width];
    float share = (float) width / values.length;
    for (int from = 0; from < values.length; from += width) {
      float sum = 0;
      for (int i = from; i < from + width; i++) {
        sum += values[i];
      }
      float mean = sum / width;
      for (int x = 0; x < width; x++) {
        values[from + x] -= mean;
        means[x] += share * values[from + x];
      }
    }
    for (int from = 0; from < values.length; from += width) {
      for (int x = 0; x < width; x++) {
        values[from + x] -= means[x];
      }
    }
  }

  int length(int axis) {
    return image.grid().shape().length(axis);
  }

  /** The sum of its products with another, within a box of its own tile. */
  double agreement(Detail other, double[] offset, Box within) {
    return sums(other, offset, within, false)[0];
  }

  /** Its correlation with another, where they overlap. */
  double correlation(Detail other, double[] offset) {
    double[] sums = sums(other, offset, box, true);
    return sums[0] / Math.sqrt(sums[1] * sums[2] + Double.MIN_NORMAL);
  }

  /** The sum of the products, and on request those of both squares. */
  private double[] sums(Detail other, double[] offset, Box within, boolean squares) {
    int[] lag =
        Box.rounded(Box.doubles(k -> (offset[k] + other.box.from()[k] - box.from()[k]) / bin[k]));
    Box cells =
        Box.between(
                Box.ints(k -> (within.from()[k] - box.from()[k]) / bin[k]),
                Box.ints(
                    k -> Math.min(length(k), Math.ceilDiv(within.to(k) - box.from()[k], bin[k]))))
            .meet(new Box(new int[Tile.AXES], Box.ints(this::length)))
            .meet(new Box(lag, Box.ints(other::length)));
    double[] sums = new double[3];
    float[] a = image.values();
    float[] b = other.image.values();
    int x = cells.from()[0];
    int count = cells.size()[0];
    for (int z = cells.from()[2]; cells.count() > 0 && z < cells.to(2); z++) {
      for (int y = cells.from()[1]; y < cells.to(1); y++) {
        int i = (z * length(1) + y) * length(0) + x;
        int j = ((z - lag[2]) * other.length(1) + y - lag[1]) * other.length(0) + x - lag[0];
        sums[0] += Kernels.dot(a, i, b, j, count);
        sums[1] += squares ? Kernels.dot(a, i, a, i, count) : 0;
        sums[2] += squares ? Kernels.dot(b, j, b, j, count) : 0;
      }
    }
    return sums;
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
