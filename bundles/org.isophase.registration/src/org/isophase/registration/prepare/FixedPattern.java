package org.isophase.registration.prepare;

import java.util.List;
import java.util.function.IntFunction;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * What stands still in the frames of a series: dust, a vignette, a sensor's pattern. The model is
 *
 * <pre>frame_k(x) = gain_k · pattern(x) + specimen(pose_k⁻¹(x)) + offset_k</pre>
 */
record FixedPattern(float[] pattern) {
  /** Each pass hands more of what moves from the pattern to the specimen. */
  private static final int PASSES = 5;

  /** The first guess, which takes everything that the frames have in common for the pattern. */
  static FixedPattern meanOf(List<ScalarImage> frames) {
    var none = new FixedPattern(new float[frames.getFirst().values().length]);
    return none.plusMeanOf(frames.size(), k -> frames.get(k).values());
  }

  /** The pattern of least squares for known poses, by turns with the specimen. */
  static FixedPattern fitted(
      List<ScalarImage> frames, List<AffineTransform> poses, Workers workers) {
    FixedPattern fitted = meanOf(frames);
    Grid grid = frames.getFirst().grid();
    for (int pass = 0; pass < PASSES; pass++) {
      List<ScalarImage> rest = frames.stream().map(fitted::removedFrom).toList();
      ScalarImage specimen = new MeanFrame(grid, rest, poses, workers).whole();
      fitted =
          fitted.plusMeanOf(
              frames.size(),
              k -> {
                float[] left =
                    new Resampler(grid, poses.get(k).inverse(), Interpolation.LINEAR)
                        .resample(specimen, Float.NaN, workers)
                        .values();
                float[] own = rest.get(k).values();
                for (int i = 0; i < left.length; i++) {
                  left[i] = own[i] - left[i];
                }
                return left;
              });
    }
    return fitted;
  }

  private FixedPattern plusMeanOf(int count, IntFunction<float[]> images) {
    float[] sum = pattern.clone();
    for (int k = 0; k < count; k++) {
      float[] values = images.apply(k);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += Float.isFinite(values[i]) ? values[i] / count : 0;
      }
    }
    return new FixedPattern(sum);
  }

  /** A frame less the pattern, at the gain that fits it, since lamps flicker and dyes bleach. */
  ScalarImage removedFrom(ScalarImage frame) {
    float[] values = frame.values();
    double count = 0;
    double a = 0;
    double b = 0;
    double aa = 0;
    double ab = 0;
    for (int i = 0; i < values.length; i++) {
      if (Float.isFinite(values[i])) {
        count++;
        a += pattern[i];
        b += values[i];
        aa += (double) pattern[i] * pattern[i];
        ab += (double) pattern[i] * values[i];
      }
    }
    double gain = (ab - a * b / count) / (aa - a * a / count + Double.MIN_NORMAL);
    double offset = (b - gain * a) / count;
    return ScalarImage.of(frame.grid(), i -> values[i] - gain * pattern[i] - offset);
  }
}
