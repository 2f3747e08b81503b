package org.isophase.image;

import java.util.ArrayList;
import java.util.List;
import org.isophase.tensor.Workers;

/**
 * Reads images through a transform onto a grid: {@code result(x) = source(targetToSource(x))}. A
 * point counts as inside the source up to the outer faces of its border voxels. Immutable.
 */
public final class Resampler {
  private final Grid target;
  private final Transform targetToSource;
  private final Interpolation interpolation;

  /**
   * Prepares to resample onto {@code target}. To register, pass the fixed grid and the
   * fixed-to-moving transform.
   */
  public Resampler(Grid target, Transform targetToSource, Interpolation interpolation) {
    if (target.dimension() != targetToSource.dimension()) {
      throw new IllegalArgumentException(
          "A "
              + targetToSource.dimension()
              + "-D transform does not fit the grid "
              + target.shape());
    }
    this.target = target;
    this.targetToSource = targetToSource;
    this.interpolation = interpolation;
  }

  /** Prepares to change grids without moving anything. */
  public static Resampler onto(Grid target, Interpolation interpolation) {
    return new Resampler(target, AffineTransform.identity(target.dimension()), interpolation);
  }

  /** Resamples a scalar image, with {@code fill} outside it. Values next to a NaN become NaN. */
  public ScalarImage resample(ScalarImage source, float fill, Workers workers) {
    return resample(source, fill, new float[target.shape().size()], workers);
  }

  /** The same into an array with one value for each voxel of the target, which a loop can reuse. */
  public ScalarImage resample(ScalarImage source, float fill, float[] values, Workers workers) {
    var result = new ScalarImage(target, values);
    IndexMap map = new IndexMap(target, targetToSource, source.grid());
    if (interpolation == Interpolation.LINEAR && target.dimension() <= 3) {
      LinearResampling.resample(
          source.values(),
          map,
          fill,
          workers,
          (offset, run, count) -> System.arraycopy(run, 0, values, offset, count));
    } else {
      Samples stored = Samples.of(PixelType.FLOAT32, source.values(), workers);
      float[] read = resample(stored, map, fill, workers).toFloats(1, 0, workers);
      System.arraycopy(read, 0, values, 0, values.length);
    }
    return result;
  }

  /**
   * Resamples every frame and channel, keeping the pixel type and scaling. Integers are rounded and
   * saturate.
   *
   * @param fill the value outside the source; the imaginary part of a complex image is 0 there
   */
  public Image resample(Image source, double fill, Workers workers) {
    IndexMap map = new IndexMap(target, targetToSource, source.grid());
    List<Samples> planes = new ArrayList<>();
    for (Samples plane : source.planes()) {
      boolean imaginary = source.channels() == Channels.COMPLEX && planes.size() >= source.frames();
      planes.add(
          resample(
              plane, map, ((imaginary ? 0 : fill) - source.intercept()) / source.slope(), workers));
    }
    return source.withPlanes(target, source.frames(), planes);
  }

  private Samples resample(Samples plane, IndexMap map, double fill, Workers workers) {
    if (!interpolation.blends()) {
      return Nearest.resample(plane, map, interpolation == Interpolation.MAJORITY, fill, workers);
    }
    if (interpolation == Interpolation.LINEAR
        && target.dimension() <= 3
        && plane.type().fitsFloat()) {
      Samples samples = Samples.zeros(plane.type(), target.shape().size());
      LinearResampling.resample(
          plane.toFloats(1, 0, workers),
          map,
          (float) fill,
          workers,
          (offset, run, count) -> samples.store(run, 0, offset, count));
      return samples;
    }
    return DoubleResampling.resample(plane, map, interpolation, fill, workers);
  }
}
