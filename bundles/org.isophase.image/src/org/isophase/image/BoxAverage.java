package org.isophase.image;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.tensor.Workers;

/**
 * Resampling onto a much coarser grid. Each voxel is the mean of points that fill it at least as
 * densely as the source's voxels do, so that small bright things keep their light.
 *
 * @param factors the points along each axis of a voxel
 */
record BoxAverage(int[] factors) {
  /** Up to this many source voxels to a step, linear interpolation is all that others do too. */
  private static final double MUCH_COARSER = 2.01;

  /** Bounds the work where one voxel swallows the whole source. */
  private static final int MOST_POINTS = 128;

  private static final int TILE_POINTS = 1 << 17;

  /** The points that a target's voxels need. A lone slice has no thickness to average over. */
  static BoxAverage of(LargeGrid target, Transform targetToSource, AffineTransform sourcePlace) {
    AffineTransform steps =
        target
            .indexToPhysical()
            .then(Reorientation.meanDerivative(targetToSource, target))
            .then(sourcePlace.inverse());
    double[] ratios = new double[target.dimension()];
    Arrays.setAll(ratios, a -> target.region().length(a) > 1 ? Vectors.length(steps.column(a)) : 1);
    boolean much = Arrays.stream(ratios).anyMatch(ratio -> ratio > MUCH_COARSER);
    return new BoxAverage(
        Arrays.stream(ratios)
            .mapToInt(ratio -> much ? Math.clamp((long) Math.ceil(ratio - 0.1), 1, MOST_POINTS) : 1)
            .toArray());
  }

  /** Whether a voxel has more than one point. */
  boolean isNeeded() {
    return Arrays.stream(factors).anyMatch(factor -> factor > 1);
  }

  /** One plane. Points outside the source do not count, so that its border is not dimmed. */
  Samples resample(
      Samples plane, Grid source, Grid target, Transform toSource, double fill, Workers workers) {
    var values = new ScalarImage(source, plane.toFloats(1, 0, workers));
    LargeGrid all = LargeGrid.of(target);
    double edge = Math.pow(TILE_POINTS, 1.0 / Math.max(1, target.spanningAxes().length));
    List<Region> tiles =
        all.region()
            .blocks(Arrays.stream(factors).map(f -> Math.max(1, (int) (edge / f))).toArray());
    Samples result = Samples.zeros(plane.type(), target.shape().size());
    workers.forEach(
        tiles.size(),
        index -> {
          Region tile = tiles.get(index);
          Grid coarse = all.part(tile);
          boolean meets = Footprint.of(all, tile, toSource, LargeGrid.of(source), 1).isPresent();
          double[] means = meets ? means(values, coarse, toSource) : new double[0];
          Samples part = Samples.zeros(plane.type(), coarse.shape().size());
          for (int i = 0; i < part.count(); i++) {
            part.set(
                i, meets && source.contains(toSource.apply(coarse.point(i))) ? means[i] : fill);
          }
          Blocks.copy(part, tile, result, all.region());
        });
    return result;
  }

  private double[] means(ScalarImage source, Grid coarse, Transform toSource) {
    var shape = coarse.shape();
    double[] spacings = coarse.spacings();
    for (int axis = 0; axis < factors.length; axis++) {
      shape = shape.withLength(axis, shape.length(axis) * factors[axis]);
      spacings[axis] /= factors[axis];
    }
    float[] points =
        new Resampler(coarse.resized(shape, spacings), toSource, Interpolation.LINEAR)
            .resample(source, Float.NaN, Workers.SERIAL)
            .values();
    double[] sums = new double[coarse.shape().size()];
    int[] counts = new int[sums.length];
    int depth = factors.length > 2 ? factors[2] : 1;
    for (int row = 0, at = 0; at < points.length; row++) {
      int y = row % shape.length(1) / factors[1];
      int z = row / shape.length(1) / depth;
      int first = (z * coarse.shape().length(1) + y) * coarse.shape().length(0);
      for (int voxel = first; voxel < first + coarse.shape().length(0); voxel++) {
        for (int end = at + factors[0]; at < end; at++) {
          if (!Float.isNaN(points[at])) {
            sums[voxel] += points[at];
            counts[voxel]++;
          }
        }
      }
    }
    return IntStream.range(0, sums.length).mapToDouble(i -> sums[i] / counts[i]).toArray();
  }
}
