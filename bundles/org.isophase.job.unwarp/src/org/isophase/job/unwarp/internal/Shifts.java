package org.isophase.job.unwarp.internal;

import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * A distortion along one axis: how many voxels further on the tissue of each voxel appears. The
 * same number of spins then fills 1 + ∂u times the room, and is that much darker.
 */
record Shifts(Grid grid, int axis, float[] voxels) {
  /** A steeper slope would fold one of two opposed scans. */
  static final float STEEPEST = 0.9f;

  static Shifts none(Grid grid, int axis) {
    return new Shifts(grid, axis, new float[grid.shape().size()]);
  }

  /** The same distortion on a grid with the same axes. */
  Shifts on(Grid other, Workers workers) {
    float[] values =
        Resampler.onto(other, Interpolation.LINEAR).resample(image(), 0, workers).values();
    return new Shifts(other, axis, values).times(grid.spacing(axis) / other.spacing(axis));
  }

  Shifts times(double factor) {
    return new Shifts(grid, axis, image().map(shift -> factor * shift).values());
  }

  ScalarImage image() {
    return new ScalarImage(grid, voxels);
  }

  /** ∂u by central differences; 0 at the two ends. */
  float[] slopes() {
    int stride = grid.shape().stride(axis);
    int length = grid.shape().length(axis);
    float[] slopes = new float[voxels.length];
    for (int line = 0; line < slopes.length; line += stride * length) {
      for (int i = line + stride; i < line + stride * (length - 1); i++) {
        slopes[i] = (voxels[i + stride] - voxels[i - stride]) / 2;
      }
    }
    return slopes;
  }

  /** The nearest shifts with no slope over the steepest: the mean of a sweep from either end. */
  Shifts unfolded() {
    int stride = grid.shape().stride(axis);
    int run = stride * grid.shape().length(axis);
    float[] up = voxels.clone();
    float[] down = voxels.clone();
    for (int line = 0; line < up.length; line += run) {
      for (int i = line + stride, j = line + run - stride - 1; j >= line; i++, j--) {
        up[i] = Math.clamp(up[i], up[i - stride] - STEEPEST, up[i - stride] + STEEPEST);
        down[j] = Math.clamp(down[j], down[j + stride] - STEEPEST, down[j + stride] + STEEPEST);
      }
    }
    for (int i = 0; i < up.length; i++) {
      up[i] = (up[i] + down[i]) / 2;
    }
    return new Shifts(grid, axis, up);
  }

  /** The factor that restores the brightness, on the undistorted grid. */
  ScalarImage jacobian() {
    return new ScalarImage(grid, slopes()).map(slope -> Math.max(0, 1 + slope));
  }

  /** From undistorted points to where they appear. */
  DisplacementField field() {
    float[][] steps = new float[3][voxels.length];
    steps[axis] = voxels;
    return new DisplacementField(grid, steps, AffineTransform.identity(3));
  }

  /** A scan's values back in their places and at their brightness; NaN beyond the scan. */
  ScalarImage corrected(ScalarImage scan, Transform toScan, Workers workers) {
    ScalarImage moved =
        new Resampler(grid, toScan, Interpolation.CUBIC).resample(scan, Float.NaN, workers);
    return moved.times(jacobian());
  }
}
