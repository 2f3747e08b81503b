package org.isophase.registration.prepare;

import java.util.Arrays;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** Frames without their noise and their shading, at a size at which many can be compared. */
public final class BandPass {
  /** Cells and vessels survive at this size, and its Fourier transform takes a millisecond. */
  static final double MOST_VOXELS = 66_000;

  /** The band lies between Gaussians of these widths, in reduced voxels. */
  private static final double FINE = 1;

  private static final double COARSE = 6;

  private BandPass() {}

  /** The band of a frame, reduced if it is large; NaN where the frame has no value. */
  public static ScalarImage of(ScalarImage frame, Workers workers) {
    return ofLevel(new Pyramid(frame).ofAbout(MOST_VOXELS, workers), workers);
  }

  /** The band of an image at its own size. */
  public static ScalarImage ofLevel(ScalarImage level, Workers workers) {
    return between(level, FINE, COARSE, workers);
  }

  /** The difference of two Gaussians, each of one width in space along every axis. */
  static ScalarImage between(ScalarImage image, double fine, double coarse, Workers workers) {
    Grid grid = image.grid();
    return Filters.detail(
        withGapsOf(image, Filters.gaussian(image, sigmas(grid, fine), workers)),
        sigmas(grid, coarse),
        Float.NaN,
        workers);
  }

  /** The root mean square of a band; NaN if it has no values. */
  public static double strength(ScalarImage band) {
    double sum = 0;
    int count = 0;
    for (float value : band.values()) {
      if (Float.isFinite(value)) {
        sum += value * value;
        count++;
      }
    }
    return Math.sqrt(sum / count);
  }

  /** Puts back into a filtered image the gaps that the filter has closed. */
  static ScalarImage withGapsOf(ScalarImage original, ScalarImage filtered) {
    if (!original.hasGaps()) {
      return filtered;
    }
    float[] own = original.values();
    float[] values = filtered.values();
    for (int i = 0; i < own.length; i++) {
      values[i] += own[i] - own[i];
    }
    return filtered;
  }

  private static double[] sigmas(Grid grid, double voxels) {
    return Arrays.stream(grid.spacings())
        .map(spacing -> voxels * Math.min(1.5, grid.meanSpacing() / spacing))
        .toArray();
  }
}
