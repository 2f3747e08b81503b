package org.isophase.jobs.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.jobs.Target;
import org.isophase.tensor.Workers;

/**
 * Brings images to the dimension that a transform has: a picture is a volume of one slice, and
 * frames are a fourth axis.
 */
public final class Spaces {
  private Spaces() {}

  /** The image's grid in a dimension of at least its own. The fourth axis is seconds. */
  public static Grid gridOf(Image image, int dimension) {
    return dimension < 4
        ? image.grid().withDimension(dimension)
        : inTime(image.grid(), image.frames(), image.frameSeconds());
  }

  /** A grid in space, with frames as its fourth axis. */
  private static Grid inTime(Grid space, int frames, double frameSeconds) {
    Grid grid = space.withDimension(4);
    return new Grid(
        grid.shape().withLength(3, frames),
        AffineTransform.scaling(1, 1, 1, frameSeconds).then(grid.indexToPhysical()));
  }

  /**
   * Resamples an image onto a target. A transform of four dimensions moves frames too; any other
   * acts on each frame.
   */
  public static Image resample(
      Image source,
      Transform targetToSource,
      Target target,
      Interpolation interpolation,
      double fill,
      Workers workers) {
    Image result;
    if (targetToSource.dimension() == 4) {
      var resampler =
          new Resampler(
              inTime(target.grid(), target.frames(), target.frameSeconds()),
              targetToSource,
              interpolation);
      result =
          splitFrames(resampler.resample(joinFrames(source), fill, workers), target)
              .withFrameSeconds(target.frameSeconds());
    } else {
      int n =
          Math.max(
              targetToSource.dimension(),
              Math.max(source.grid().dimension(), target.grid().dimension()));
      Transform transform =
          targetToSource instanceof AffineTransform affine
              ? affine.withDimension(n)
              : targetToSource;
      var resampler = new Resampler(target.grid().withDimension(n), transform, interpolation);
      result = resampler.resample(source.on(gridOf(source, n)), fill, workers).on(target.grid());
    }
    return result.withPhysical(target.physical());
  }

  /** Resamples each frame through a transform of its own. */
  public static Image resampleEach(
      Image source,
      IntFunction<Transform> targetToSource,
      Target target,
      Interpolation interpolation,
      double fill,
      Workers workers) {
    List<Image> frames =
        workers.map(
            source.frames(),
            frame ->
                resample(
                    source.frame(frame),
                    targetToSource.apply(frame),
                    target,
                    interpolation,
                    fill,
                    workers));
    return frames
        .getFirst()
        .withPlanes(
            target.grid(),
            frames.size(),
            IntStream.range(0, source.planes().size())
                .mapToObj(i -> frames.get(i % frames.size()).plane(i / frames.size(), 0))
                .toList());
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

  /** What the outside of an image reads, unless the user says otherwise. */
  public static double background(Image image) {
    boolean neverNegative =
        image.type().minimum() == 0 && image.slope() > 0 && image.intercept() >= 0;
    if (image.channels() != Channels.GREY || neverNegative) {
      return 0;
    }
    Samples plane = image.plane(0, 0);
    int step = Math.max(1, plane.count() / 8192);
    var random = new SplittableRandom(1);
    float[] sample = new float[plane.count() / step];
    for (int i = 0; i < sample.length; i++) {
      sample[i] =
          (float) (image.slope() * plane.get(i * step + random.nextInt(step)) + image.intercept());
    }
    return Intensities.of(sample).background();
  }

  /** The series as one frame on a grid of four dimensions. */
  static Image joinFrames(Image series) {
    Grid grid = gridOf(series, 4);
    List<Samples> planes = new ArrayList<>();
    for (int channel = 0; channel < series.channelCount(); channel++) {
      Samples joined = Samples.zeros(series.type(), grid.shape().size());
      for (int frame = 0; frame < series.frames(); frame++) {
        byte[] bytes = series.plane(channel, frame).bytes();
        System.arraycopy(bytes, 0, joined.bytes(), frame * bytes.length, bytes.length);
      }
      planes.add(joined);
    }
    return series.withPlanes(grid, 1, planes);
  }

  private static Image splitFrames(Image joined, Target target) {
    int size = target.grid().shape().size() * joined.type().bytes();
    List<Samples> planes = new ArrayList<>();
    for (Samples channel : joined.planes()) {
      for (int frame = 0; frame < target.frames(); frame++) {
        planes.add(
            new Samples(
                joined.type(),
                Arrays.copyOfRange(channel.bytes(), frame * size, (frame + 1) * size)));
      }
    }
    return joined.withPlanes(target.grid(), target.frames(), planes);
  }
}
