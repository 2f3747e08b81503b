package org.isophase.job.template.internal;

import java.io.Serializable;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * How a subject compares with a template under a transform.
 *
 * @param correlation the correlation of their slopes: near 1 for the same anatomy in the same
 *     contrast
 * @param dark the low end of the subject's values
 * @param gain the height of its values above that, over the template's
 */
record IntensityMatch(double correlation, double dark, double gain) implements Serializable {
  /** Slopes are cut off at this multiple of their mean size, or the rim would decide alone. */
  private static final double STEEPEST = 2;

  static IntensityMatch of(
      Foreground template, ScalarImage subject, Transform templateToSubject, Workers workers) {
    Grid grid = template.image().grid();
    float[] own = template.image().values();
    float[] moved =
        new Resampler(grid, templateToSubject, Interpolation.NEAREST)
            .resample(subject, Float.NaN, workers)
            .values();
    double templateDark = Intensities.of(own).low();
    double dark = Intensities.of(subject.values()).low();
    float[] ours = new float[grid.dimension() * template.voxels().length];
    float[] theirs = new float[ours.length];
    double ourHeight = 0;
    double theirHeight = 0;
    int count = 0;
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int stride = grid.shape().stride(axis);
      int length = grid.shape().length(axis);
      for (int voxel : template.voxels()) {
        int index = voxel / stride % length;
        int before = index > 0 ? voxel - stride : voxel;
        int after = index + 1 < length ? voxel + stride : voxel;
        if (Float.isFinite(own[before] + own[after] + moved[before] + moved[after])) {
          ours[count] = own[after] - own[before];
          theirs[count++] = moved[after] - moved[before];
          ourHeight += own[before] + own[after] - 2 * templateDark;
          theirHeight += moved[before] + moved[after] - 2 * dark;
        }
      }
    }
    return new IntensityMatch(
        Similarity.of(limited(ours, count), limited(theirs, count)).correlation(),
        dark,
        ourHeight > 0 && theirHeight > 0 ? theirHeight / ourHeight : 1);
  }

  /** So many of the slopes, on a scale from 0 to 1. */
  private static float[] limited(float[] slopes, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.abs(slopes[i]);
    }
    double limit = STEEPEST * sum / count;
    float[] limited = new float[count];
    for (int i = 0; i < count; i++) {
      double share = slopes[i] / limit;
      limited[i] = share < -1 ? 0 : share > 1 ? 1 : (float) (0.5 + 0.5 * share);
    }
    return limited;
  }
}
