package org.isophase.engine.internal;

import java.util.Optional;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.internal.time.TimeAxis;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Mask;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** Turns an image and its mask into what methods work on. */
final class Scans {
  private Scans() {}

  /**
   * The scan on a working grid that has the image's voxels in their order; one of four dimensions
   * has all frames.
   */
  static Scan prepare(Image given, String name, Optional<Mask> mask, Grid working, Monitor monitor)
      throws InputException {
    Workers workers = monitor.workers();
    Image image = working.dimension() == 4 ? TimeAxis.joined(given, working) : given;
    if (image.frames() > 1) {
      monitor.warn(name + ": the mean of its " + image.frames() + " frames is registered");
    }
    Scan scan = scan(image, mask, working, workers);
    String where = mask.isPresent() ? " inside the mask" : "";
    if (scan.intensities().isEmpty()) {
      throw new InputException(
          name, "no voxel" + where + " is a finite number", "check how the image was made");
    }
    if (scan.intensities().isConstant()) {
      throw new InputException(
          name,
          "it has no structure: every voxel" + where + " has the same value",
          "check that this is the right file");
    }
    boolean whole = image.type().isInteger() || !scan.pyramid().finest().hasGaps();
    int excluded = whole ? 0 : countNotFinite(scan);
    if (excluded > 0) {
      monitor.warn(name + ": voxels that are NaN or infinite are left out: " + excluded);
    }
    return scan;
  }

  private static Scan scan(Image image, Optional<Mask> mask, Grid working, Workers workers) {
    if (mask.isEmpty() && image.frames() == 1 && image.channels() == Channels.GREY) {
      return Scan.ofFirstPlane(image, working, workers);
    }
    ScalarImage values = meanBrightness(image, workers).on(working);
    return mask.isPresent() ? Scan.of(values, mask.get(), workers) : Scan.of(values, workers);
  }

  private static int countNotFinite(Scan scan) {
    int count = 0;
    for (float value :
        (scan.mask().isPresent() ? scan.image() : scan.pyramid().finest()).values()) {
      count += Float.isFinite(value) ? 0 : 1;
    }
    return count;
  }

  static ScalarImage meanBrightness(Image image, Workers workers) {
    ScalarImage mean = image.brightness(0, workers);
    float[] values = mean.values();
    for (int frame = 1; frame < image.frames(); frame++) {
      float[] next = image.brightness(frame, workers).values();
      for (int i = 0; i < values.length; i++) {
        values[i] += (next[i] - values[i]) / (frame + 1);
      }
    }
    return mean;
  }

  /** Values on a grid of their own, placed by their header on that of an image. */
  static ScalarImage placed(
      ScalarImage values, Grid grid, Interpolation interpolation, float fill, Workers workers) {
    int n = Math.max(values.grid().dimension(), grid.dimension());
    return Resampler.onto(grid.withDimension(n), interpolation)
        .resample(values.on(values.grid().withDimension(n)), fill, workers)
        .on(grid);
  }

  /** A mask may have a grid of its own: it is placed by its header. */
  static Mask mask(Image stored, String name, Image image, Grid working, Workers workers)
      throws InputException {
    float[] placed =
        placed(stored.brightness(0, workers), image.grid(), Interpolation.NEAREST, 0, workers)
            .values();
    float[] everyFrame = new float[working.shape().size()];
    for (int at = 0; at < everyFrame.length; at += placed.length) {
      System.arraycopy(placed, 0, everyFrame, at, placed.length);
    }
    Mask mask = Mask.nonZero(new ScalarImage(working, everyFrame));
    if (mask.count() == 0) {
      throw new InputException(
          name,
          "the mask covers no voxel of its image",
          "give one that is not zero somewhere in the image, as their headers place them");
    }
    return mask;
  }
}
