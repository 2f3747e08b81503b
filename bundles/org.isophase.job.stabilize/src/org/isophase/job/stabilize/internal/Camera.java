package org.isophase.job.stabilize.internal;

import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * What stands still in the frames while the specimen moves: dust, a vignette, a sensor's pattern.
 * It matches at no motion, so it must go before the motion is estimated. The model is
 *
 * <pre>frame_k(x) = gain_k · camera(x) + specimen(pose_k⁻¹(x)) + offset_k</pre>
 */
record Camera(float[] pattern) {
  /** Each pass hands more of what moves from the camera to the specimen. */
  private static final int PASSES = 5;

  /** The first guess, which takes everything that the frames have in common for the camera's. */
  static Camera meanOf(List<ScalarImage> frames) {
    float[] mean = new float[frames.getFirst().values().length];
    for (ScalarImage frame : frames) {
      float[] values = frame.values();
      for (int i = 0; i < mean.length; i++) {
        mean[i] += Float.isFinite(values[i]) ? values[i] / frames.size() : 0;
      }
    }
    return new Camera(mean);
  }

  /** The pattern of least squares for known poses, by turns with the specimen. */
  static Camera fitted(List<ScalarImage> frames, List<AffineTransform> poses, Workers workers) {
    Camera camera = meanOf(frames);
    Grid grid = frames.getFirst().grid();
    for (int pass = 0; pass < PASSES; pass++) {
      List<ScalarImage> cleaned = camera.removedFrom(frames);
      ScalarImage specimen = new MeanFrame(grid, cleaned, poses, workers).whole();
      float[] pattern = camera.pattern.clone();
      for (int k = 0; k < frames.size(); k++) {
        float[] seen =
            new Resampler(grid, poses.get(k).inverse(), Interpolation.LINEAR)
                .resample(specimen, Float.NaN, workers)
                .values();
        float[] values = cleaned.get(k).values();
        for (int i = 0; i < pattern.length; i++) {
          float left = values[i] - seen[i];
          pattern[i] += Float.isFinite(left) ? left / frames.size() : 0;
        }
      }
      camera = new Camera(pattern);
    }
    return camera;
  }

  List<ScalarImage> removedFrom(List<ScalarImage> frames) {
    return frames.stream().map(this::removedFrom).toList();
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
    float[] rest = new float[values.length];
    for (int i = 0; i < rest.length; i++) {
      rest[i] = (float) (values[i] - gain * pattern[i] - offset);
    }
    return new ScalarImage(frame.grid(), rest);
  }
}
