package org.isophase.job.template.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** A sharp, robust average of images that wait on disk, taken a slab at a time. */
final class Average {
  /** A slab holds this many values of all images together. */
  private static final int SLAB_VALUES = 1 << 22;

  /** Tukey's biweight ignores what lies this many median deviations from the median. */
  private static final float REJECTED = 9;

  private Average() {}

  /**
   * An image on the template's grid, read once and through a cubic spline so that it stays sharp.
   * It is NaN outside its field of view.
   *
   * @param levels takes its values to the group's
   */
  static float[] warped(
      ScalarImage image,
      Grid grid,
      Transform gridToImage,
      DoubleUnaryOperator levels,
      Workers workers) {
    float[] linear =
        new Resampler(grid, gridToImage, Interpolation.LINEAR)
            .resample(image, Float.NaN, workers)
            .values();
    float[] cubic =
        new Resampler(grid, gridToImage, Interpolation.CUBIC)
            .resample(image, Float.NaN, workers)
            .values();
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    for (float value : image.values()) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    for (int i = 0; i < cubic.length; i++) {
      // The spline must not ring into a blank background.
      boolean plain = linear[i] == least || linear[i] == most || !Float.isFinite(cubic[i]);
      cubic[i] =
          (float) levels.applyAsDouble(plain ? linear[i] : Math.clamp(cubic[i], least, most));
    }
    return cubic;
  }

  /**
   * The average of files of values on a grid, or the majority of labels; NaN where none has a
   * number.
   */
  static ScalarImage of(List<Path> files, Grid grid, boolean labels, Workers workers)
      throws InputException {
    float[] average = new float[grid.shape().size()];
    int thickness = Math.max(1, SLAB_VALUES / files.size());
    for (int start = 0; start < average.length; start += thickness) {
      int first = start;
      int count = Math.min(thickness, average.length - start);
      float[][] slabs = new float[files.size()][];
      for (int i = 0; i < slabs.length; i++) {
        slabs[i] = RoundFiles.floats(files.get(i), first, count);
      }
      workers.forRanges(
          count,
          20 * slabs.length,
          (from, to) -> {
            float[] values = new float[slabs.length];
            float[] deviations = new float[slabs.length];
            for (int i = from; i < to; i++) {
              int present = 0;
              for (float[] slab : slabs) {
                values[present] = slab[i];
                present += Float.isFinite(slab[i]) ? 1 : 0;
              }
              average[first + i] =
                  labels ? mode(values, present) : biweight(values, present, deviations);
            }
          });
    }
    return new ScalarImage(grid, average);
  }

  /**
   * The commonest of the first values of an array, which it sorts; of equals the greatest, so that
   * structures do not shrink.
   */
  static float mode(float[] values, int count) {
    Arrays.sort(values, 0, count);
    float mode = Float.NaN;
    for (int i = 0, run = 0, longest = 0; i < count; i++) {
      run = i > 0 && values[i] == values[i - 1] ? run + 1 : 1;
      if (run >= longest) {
        longest = run;
        mode = values[i];
      }
    }
    return mode;
  }

  /** Tukey's biweight mean of the first values of an array, which it sorts. */
  static float biweight(float[] values, int count, float[] scratch) {
    if (count == 0) {
      return Float.NaN;
    }
    float median = Statistics.quantileInPlace(values, count, 0.5);
    for (int i = 0; i < count; i++) {
      scratch[i] = Math.abs(values[i] - median);
    }
    double limit = REJECTED * Statistics.quantileInPlace(scratch, count, 0.5);
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < count && limit > 0; i++) {
      double far = (values[i] - median) / limit;
      double root = Math.max(0, 1 - far * far);
      sum += root * root * (values[i] - median);
      weights += root * root;
    }
    return weights > 0 ? (float) (median + sum / weights) : median;
  }
}
