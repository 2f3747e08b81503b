package org.isophase.engine;

import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.isophase.engine.internal.time.TimeAxis;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * What a resampled image takes from the image that it is made like. The frames matter only to a
 * transform that moves time.
 *
 * @param full the voxels of a large image, of which {@code grid} is then an {@link Overview}'s
 */
public record Target(
    Grid grid, boolean physical, int frames, double frameSeconds, Optional<LargeGrid> full) {
  /** The background is estimated from about this many voxels. */
  private static final int BACKGROUND_SAMPLES = 8192;

  /** A target that is not large. */
  public Target(Grid grid, boolean physical, int frames, double frameSeconds) {
    this(grid, physical, frames, frameSeconds, Optional.empty());
  }

  /** The geometry of a large image. */
  public static Target like(LazyImage image) {
    Image kind = image.kind();
    return new Target(
        Overview.gridOf(image.grid()),
        kind.isPhysical(),
        kind.frames(),
        kind.frameSeconds(),
        Optional.of(image.grid()));
  }

  /** The geometry of a file's image, at its full resolution. */
  public static Target like(ImageFile file) {
    return file.full().map((LazyImage image) -> like(image)).orElseGet(() -> like(file.image()));
  }

  /** The geometry of an image. */
  public static Target like(Image image) {
    return new Target(image.grid(), image.isPhysical(), image.frames(), image.frameSeconds());
  }

  /** What the outside of an image reads, unless the user says otherwise: 0, or air in CT. */
  public static double background(Image image) {
    if (hasZeroOutside(image)) {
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

  /** The same for a large image, whose overview is read only if its kind leaves that open. */
  public static double background(LazyImage image, Workers workers) throws IOException {
    return hasZeroOutside(image.kind())
        ? 0
        : background(Blocks.frame(Overview.of(image), 0, workers));
  }

  private static boolean hasZeroOutside(Image image) {
    boolean neverNegative =
        image.type().minimum() == 0 && image.slope() > 0 && image.intercept() >= 0;
    return image.channels() != Channels.GREY || neverNegative || image.meaning().isLabels();
  }

  /** The image's own grid and never an overview's; empty if it has too many voxels for one. */
  public Optional<Grid> exactGrid() {
    return full.isEmpty()
        ? Optional.of(grid)
        : full.filter(large -> large.region().voxels() <= Shape.MAX_SIZE).map(LargeGrid::whole);
  }

  /**
   * Resamples an image block by block, as it is read, through a transform for each frame. All of
   * them have this target's dimension, to which linear ones are brought.
   */
  public LazyImage resample(
      LazyImage source,
      IntFunction<Transform> targetToSource,
      Interpolation interpolation,
      double fill) {
    return Blocks.resampled(
        source,
        full.orElseGet(() -> LargeGrid.of(grid)),
        frame -> targetToSource.apply(frame).withDimension(grid.dimension()),
        interpolation,
        fill,
        physical);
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
    if (targetToSource.dimension() == 4) {
      Image joined = TimeAxis.joined(source, like(source).gridIn(4));
      Image moved =
          new Resampler(gridIn(4), targetToSource, interpolation).resample(joined, fill, workers);
      return TimeAxis.split(moved, grid, frames)
          .withFrameSeconds(frameSeconds)
          .withPhysical(physical);
    }
    Grid from = gridOf(source, targetToSource);
    return resampler(from, targetToSource, interpolation)
        .resample(source.on(from), fill, workers)
        .on(grid)
        .withPhysical(physical);
  }

  /**
   * Does the same to the frames of a series, one by one, which share the work of following a
   * transform in space.
   */
  public UnaryOperator<Image> forFramesOf(
      Image series,
      Transform targetToSource,
      Interpolation interpolation,
      double fill,
      Workers workers) {
    Grid from = gridOf(series, targetToSource);
    UnaryOperator<Image> each =
        resampler(from, targetToSource, interpolation).forSeries(from, fill, workers);
    return frame -> each.apply(frame.on(from)).on(grid).withPhysical(physical);
  }

  /** An image's grid in the greatest dimension that it, a transform or this target has. */
  private Grid gridOf(Image source, Transform mapping) {
    return like(source)
        .gridIn(
            Math.max(mapping.dimension(), Math.max(source.grid().dimension(), grid.dimension())));
  }

  private Resampler resampler(Grid from, Transform targetToSource, Interpolation interpolation) {
    int n = from.dimension();
    return new Resampler(gridIn(n), targetToSource.withDimension(n), interpolation);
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
