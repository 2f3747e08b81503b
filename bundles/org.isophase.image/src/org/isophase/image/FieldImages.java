package org.isophase.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.tensor.Workers;

/** Converts between fields and images of physical offsets. */
final class FieldImages {
  private static final int FIT_POINTS = 2000;

  private FieldImages() {}

  /** The offsets of any mapping at the voxels of a grid. */
  static Image write(Transform field, Grid target, Workers workers) {
    int n = target.dimension();
    int length = target.shape().length(0);
    // Adding this and taking it away zeroes the low bits, which lets the file compress.
    double rounder = 0x1.8p52 * precision(target);
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, target.shape().size(), n);
    Grid physical = new Grid(target.shape(), AffineTransform.identity(n));
    new IndexMap(target, field, physical)
        .forEachRowWith(
            workers,
            () -> {
              float[] row = new float[length];
              double[] index = new double[n];
              double[] first = new double[n];
              List<FloatBuffer> buffers =
                  planes.stream()
                      .map(
                          plane ->
                              ByteBuffer.wrap(plane.bytes())
                                  .order(ByteOrder.LITTLE_ENDIAN)
                                  .asFloatBuffer())
                      .toList();
              return (offset, points) -> {
                for (int axis = 1; axis < n; axis++) {
                  index[axis] = offset / target.shape().stride(axis) % target.shape().length(axis);
                }
                target.indexToPhysical().apply(index, first);
                for (int axis = 0; axis < n; axis++) {
                  subtract(
                      points,
                      axis,
                      first[axis],
                      target.indexToPhysical().linear(axis, 0),
                      rounder,
                      row);
                  buffers.get(axis).put(offset, row);
                }
              };
            });
    return Image.of(target, Channels.DISPLACEMENT, 1, planes);
  }

  /** The power of two to which offsets are rounded: a thousandth of a voxel, or finer. */
  static double precision(Grid target) {
    return Math.scalb(1.0, Math.getExponent(target.leastSpacing()) - 10);
  }

  /** One coordinate of a row of points, less evenly spaced places. */
  private static void subtract(
      double[] points, int axis, double first, double step, double rounder, float[] row) {
    double place = first;
    for (int x = 0, at = axis; x < row.length; x++, at += IndexMap.STRIDE, place += step) {
      row[x] = (float) (points[at] - place + rounder - rounder);
    }
  }

  /** See {@link DisplacementField#ofOffsets}. */
  static DisplacementField read(Image offsets, Workers workers) {
    Grid grid = offsets.grid();
    int n = grid.dimension();
    float[][] parts = new float[n][];
    Arrays.setAll(parts, axis -> offsets.values(axis, 0, workers).values());
    AffineTransform linear = linearPart(grid, parts);
    AffineTransform back = linear.inverse().then(grid.physicalToIndex()).withDimension(3);
    Grid physical = new Grid(grid.shape(), AffineTransform.identity(n));
    new IndexMap(grid, AffineTransform.identity(n), physical)
        .forEachRow(
            workers,
            (offset, points) -> {
              for (int axis = 0; axis < n; axis++) {
                for (int x = 0; x < grid.shape().length(0); x++) {
                  points[IndexMap.STRIDE * x + axis] += parts[axis][offset + x];
                }
              }
              IndexMap.transform(back, points);
              Fields.storeSteps(grid.shape(), offset, points, parts);
            });
    return new DisplacementField(grid, parts, linear);
  }

  private static AffineTransform linearPart(Grid grid, float[][] offsets) {
    int n = grid.dimension();
    var random = new SplittableRandom(1);
    List<double[]> places = new ArrayList<>();
    List<double[]> moved = new ArrayList<>();
    for (int i = 0; i < FIT_POINTS; i++) {
      int voxel = random.nextInt(grid.shape().size());
      double[] place = grid.point(voxel);
      places.add(place);
      moved.add(
          IntStream.range(0, n).mapToDouble(axis -> place[axis] + offsets[axis][voxel]).toArray());
    }
    // A single slice leaves the slope across it open, and keeps the identity's.
    AffineTransform linear = PointPairs.of(places, moved).fitAffine(AffineTransform.identity(n));
    return linear.isInvertible() ? linear : AffineTransform.identity(n);
  }
}
