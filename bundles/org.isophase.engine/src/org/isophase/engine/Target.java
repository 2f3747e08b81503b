package org.isophase.engine;

import java.util.SplittableRandom;
import org.isophase.engine.internal.time.TimeAxis;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * What a resampled image takes from the image that it is made like. The frames matter only to a
 * transform that moves time.
 */
public record Target(Grid grid, boolean physical, int frames, double frameSeconds) {
  /** The background is estimated from about this many voxels. */
  private static final int BACKGROUND_SAMPLES = 8192;

  /** The geometry of an image. */
  public static Target like(Image image) {
    return new Target(image.grid(), image.isPhysical(), image.frames(), image.frameSeconds());
  }

  /** What the outside of an image reads, unless the user says otherwise: 0, or air in CT. */
  public static double background(Image image) {
    boolean neverNegative =
        image.type().minimum() == 0 && image.slope() > 0 && image.intercept() >= 0;
    if (image.channels() != Channels.GREY || neverNegative) {
      return 0;
    }
    Samples plane = image.plane(0, 0);
    int step = Math.max(1, plane.count() / BACKGROUND_SAMPLES);
    var random = new SplittableRandom(1);
    float[] sample = new float[plane.count() / step];
    for (int i = 0; i < sample.length; i++) {
      sample[i] =
          (float) (image.slope() * plane.get(i * step + random.nextInt(step)) + image.intercept());
    }
    return Intensities.of(sample).background();
  }

  /**
   * The grid in a dimension of at least its own: a picture is a volume of one slice, and frames are
   * a fourth axis in seconds.
   */
  public Grid gridIn(int dimension) {
    Grid wide = grid.withDimension(dimension);
    return dimension < 4
        ? wide
        : new Grid(
            wide.shape().withLength(3, frames),
            AffineTransform.scaling(1, 1, 1, frameSeconds).then(wide.indexToPhysical()));
  }

  /**
   * Resamples an image onto this target. A transform of four dimensions moves frames too; any other
   * acts on each frame.
   */
  public Image resample(
      Image source,
      Transform targetToSource,
      Interpolation interpolation,
      double fill,
      Workers workers) {
    Image result;
    if (targetToSource.dimension() == 4) {
      Image joined = TimeAxis.joined(source, like(source).gridIn(4));
      Image moved =
          new Resampler(gridIn(4), targetToSource, interpolation).resample(joined, fill, workers);
      result = TimeAxis.split(moved, grid, frames).withFrameSeconds(frameSeconds);
    } else {
      int n =
          Math.max(
              targetToSource.dimension(), Math.max(source.grid().dimension(), grid.dimension()));
      Transform transform =
          targetToSource instanceof AffineTransform affine
              ? affine.withDimension(n)
              : targetToSource;
      var resampler = new Resampler(gridIn(n), transform, interpolation);
      result = resampler.resample(source.on(like(source).gridIn(n)), fill, workers).on(grid);
    }
    return result.withPhysical(physical);
  }

  /**
   * Whether a transform of three dimensions is one of pictures, as formats without two dimensions
   * store it.
   */
  public static boolean keepsThePlane(Transform transform) {
    return transform instanceof AffineTransform affine
        && affine.dimension() == 3
        && Math.abs(affine.linear(2, 0))
                + Math.abs(affine.linear(2, 1))
                + Math.abs(affine.offset()[2])
            < 1e-6;
  }
}
