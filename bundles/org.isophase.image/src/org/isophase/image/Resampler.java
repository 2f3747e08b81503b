package org.isophase.image;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isophase.image.internal.resample.LinearResampling;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;

/**
 * Reads images through a transform onto a grid: {@code result(x) = source(targetToSource(x))}. A
 * point counts as inside the source up to the outer faces of its border voxels. Immutable.
 */
public final class Resampler {
  /** Planes of up to so many voxels in all are read together, and share the way through a field. */
  private static final int TOGETHER = 1 << 22;

  /** A series keeps the way through a field for up to so many voxels. */
  private static final int MOST_KEPT = 1 << 23;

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
          List.of(source.values()),
          map,
          fill,
          workers,
          List.of((offset, run, count) -> System.arraycopy(run, 0, values, offset, count)));
    } else if (interpolation == Interpolation.NEAREST) {
      Nearest.resample(source.values(), map, fill, values, workers);
    } else {
      Samples stored = Samples.of(PixelType.FLOAT32, source.values(), workers);
      float[] read =
          resample(List.of(stored), map, interpolation, fill, workers)
              .getFirst()
              .toFloats(1, 0, workers);
      System.arraycopy(read, 0, values, 0, values.length);
    }
    return result;
  }

  /**
   * Resamples every frame and channel as their {@link Meaning} demands: labels are copied, and
   * vectors, tensors and a gradient table turn. A voxel that is much larger than the source's gets
   * the mean of those that it covers. The pixel type and scaling are kept, so integers are rounded
   * and saturate; only vectors and tensors come back in floating point.
   *
   * @param fill the value outside the source; the imaginary part of a complex image is 0 there
   */
  public Image resample(Image source, double fill, Workers workers) {
    return onGrid(source.grid(), false, fill, workers).apply(source);
  }

  /**
   * Does the same to one image after another, which must all lie on one grid. The way through a
   * field is followed only once, and kept in 16 bytes a voxel.
   */
  public UnaryOperator<Image> forSeries(Grid source, double fill, Workers workers) {
    return onGrid(source, target.shape().size() <= MOST_KEPT, fill, workers);
  }

  private UnaryOperator<Image> onGrid(Grid grid, boolean reused, double fill, Workers workers) {
    var map = new IndexMap(target, targetToSource, grid, reused);
    if (target.dimension() > 3) {
      return source -> resample(source, map, new BoxAverage(new int[0]), fill, workers);
    }
    LargeGrid all = LargeGrid.of(target);
    BoxAverage average = BoxAverage.of(all, targetToSource, grid.indexToPhysical());
    return source -> {
      Image result = resample(source, map, average, fill, workers);
      return source
          .gradients()
          .map(table -> result.withGradients(Reorientation.turned(table, _ -> targetToSource, all)))
          .orElse(result);
    };
  }

  /** The same for a block, which is averaged as the whole is. */
  Image resample(Image stored, BoxAverage average, double fill, Workers workers) {
    return resample(
        stored, new IndexMap(target, targetToSource, stored.grid()), average, fill, workers);
  }

  private Image resample(
      Image stored, IndexMap map, BoxAverage average, double fill, Workers workers) {
    boolean turns = stored.meaning().turns() && target.dimension() <= 3;
    Image source = turns ? Reorientation.inFloats(stored, workers) : stored;
    Interpolation how = interpolation.suiting(source.meaning(), targetToSource);
    boolean averages = average.isNeeded() && how.blends() && how != Interpolation.FOURIER;
    List<Samples> planes = new ArrayList<>();
    int together = Math.max(1, TOGETHER / source.grid().shape().size());
    while (planes.size() < source.planes().size()) {
      boolean imaginary = source.channels() == Channels.COMPLEX && planes.size() >= source.frames();
      double outside = ((imaginary ? 0 : fill) - source.intercept()) / source.slope();
      int end =
          source.channels() == Channels.COMPLEX && !imaginary
              ? source.frames()
              : source.planes().size();
      List<Samples> some =
          source.planes().subList(planes.size(), Math.min(end, planes.size() + together));
      planes.addAll(
          averages
              ? some.stream()
                  .map(
                      plane ->
                          average.resample(
                              plane, source.grid(), target, targetToSource, outside, workers))
                  .toList()
              : resample(some, map, how, outside, workers));
    }
    Image result = source.withPlanes(target, source.frames(), planes);
    return turns ? Reorientation.afterResampling(result, targetToSource, workers) : result;
  }

  private List<Samples> resample(
      List<Samples> planes, IndexMap map, Interpolation how, double fill, Workers workers) {
    PixelType type = planes.getFirst().type();
    if (how != Interpolation.LINEAR || target.dimension() > 3 || !type.fitsFloat()) {
      return planes.stream()
          .map(
              plane ->
                  how.blends()
                      ? DoubleResampling.resample(plane, map, how, fill, workers)
                      : Nearest.resample(plane, map, how == Interpolation.MAJORITY, fill, workers))
          .toList();
    }
    List<Samples> results =
        planes.stream().map(_ -> Samples.zeros(type, target.shape().size())).toList();
    LinearResampling.resample(
        planes.stream().map(plane -> plane.toFloats(1, 0, workers)).toList(),
        map,
        (float) fill,
        workers,
        results.stream()
            .<LinearResampling.Sink>map(
                samples -> (offset, run, count) -> samples.store(run, 0, offset, count))
            .toList());
    return results;
  }
}
