package org.isophase.job.template.internal;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;

/**
 * How a subject compares with a template under a transform.
 *
 * @param correlation the correlation of their slopes: near 1 for the same anatomy in the same
 *     contrast
 * @param dark the low end of the subject's values
 * @param gain the height of its values above that, over the template's
 */
record IntensityMatch(double correlation, double dark, double gain) implements Serializable {
  /** A slope is taken between the voxels this far to either side. */
  private static final int REACH = 1;

  /** Slopes are cut off at this multiple of their mean size, or the rim would decide alone. */
  private static final double STEEPEST = 2;

  static IntensityMatch of(Foreground template, ScalarImage subject, Transform templateToSubject) {
    int n = subject.grid().dimension();
    double templateDark = Intensities.of(template.image().values()).low();
    double dark = Intensities.of(subject.values()).low();
    float[] ours = new float[n * template.voxels().size()];
    float[] theirs = new float[ours.length];
    double ourHeight = 0;
    double theirHeight = 0;
    int at = 0;
    for (int[] voxel : template.voxels()) {
      for (int axis = 0; axis < n; axis++, at++) {
        for (int side = -1; side <= 1; side += 2) {
          int[] index = voxel.clone();
          index[axis] += side * REACH;
          double[] point = template.point(index);
          float our = nearest(template.image(), point);
          float their = nearest(subject, templateToSubject.apply(point));
          ours[at] += side * our;
          theirs[at] += side * their;
          if (Float.isFinite(our + their)) {
            ourHeight += our - templateDark;
            theirHeight += their - dark;
          }
        }
      }
    }
    return new IntensityMatch(
        Similarity.of(limited(ours), limited(theirs)).correlation(),
        dark,
        ourHeight > 0 && theirHeight > 0 ? theirHeight / ourHeight : 1);
  }

  /** The slopes on a scale from 0 to 1. */
  private static float[] limited(float[] slopes) {
    double limit =
        STEEPEST
            * IntStream.range(0, slopes.length)
                .mapToDouble(i -> Math.abs(slopes[i]))
                .filter(Double::isFinite)
                .average()
                .orElse(1);
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = (float) (0.5 + 0.5 * Math.clamp(slopes[i] / limit, -1, 1));
    }
    return slopes;
  }

  private static float nearest(ScalarImage image, double[] point) {
    int voxel = image.grid().nearest(point);
    float value = voxel < 0 ? Float.NaN : image.values()[voxel];
    return Float.isFinite(value) ? value : Float.NaN;
  }
}
