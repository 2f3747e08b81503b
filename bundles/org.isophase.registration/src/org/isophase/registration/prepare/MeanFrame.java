package org.isophase.registration.prepare;

import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** The mean of some frames, each brought back from its pose onto one grid. */
public final class MeanFrame {
  private final Grid grid;
  private final float[] sum;
  private final float[] count;
  private final Workers workers;

  /** The poses take the grid's points to those of each frame. */
  public MeanFrame(
      Grid grid, List<ScalarImage> frames, List<AffineTransform> poses, Workers workers) {
    this.grid = grid;
    this.workers = workers;
    sum = new float[grid.shape().size()];
    count = new float[sum.length];
    for (int k = 0; k < frames.size(); k++) {
      add(frames.get(k), poses.get(k), 1, sum, count);
    }
  }

  /** The mean; NaN where no frame reaches. */
  public ScalarImage whole() {
    return quotient(sum.clone(), count);
  }

  /** The mean of the other frames. A frame would match its own noise in the whole mean. */
  public ScalarImage without(ScalarImage frame, AffineTransform pose) {
    float[] rest = sum.clone();
    float[] others = count.clone();
    add(frame, pose, -1, rest, others);
    return quotient(rest, others);
  }

  private void add(
      ScalarImage frame, AffineTransform pose, int sign, float[] values, float[] counts) {
    float[] back =
        new Resampler(grid, pose, Interpolation.LINEAR)
            .resample(frame, Float.NaN, workers)
            .values();
    for (int i = 0; i < back.length; i++) {
      if (Float.isFinite(back[i])) {
        values[i] += sign * back[i];
        counts[i] += sign;
      }
    }
  }

  private ScalarImage quotient(float[] values, float[] counts) {
    for (int i = 0; i < values.length; i++) {
      values[i] = counts[i] > 0 ? values[i] / counts[i] : Float.NaN;
    }
    return new ScalarImage(grid, values);
  }
}
