package org.isophase.job.evaluate.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * How far the surface of a label in one map lies from that in another, both ways pooled. A surface
 * is the voxels that share a face with another label. The image's border makes none, as in ITK.
 *
 * @param maximum the Hausdorff distance
 */
record SurfaceDistances(double mean, double percentile95, double maximum) {
  /** Of a label that one map lacks. */
  static final SurfaceDistances NONE = new SurfaceDistances(Double.NaN, Double.NaN, Double.NaN);

  /** The distances for each code below a count, of two maps of codes on one grid. */
  static List<SurfaceDistances> of(ScalarImage a, ScalarImage b, int codes, Workers workers) {
    List<int[][]> surfaces = workers.map(2, side -> surfaces(side == 0 ? a : b, codes));
    return workers.map(
        codes, code -> between(surfaces.getFirst()[code], surfaces.getLast()[code], a.grid()));
  }

  /** The flat offsets of each code's surface; none for the background. */
  private static int[][] surfaces(ScalarImage map, int codes) {
    Shape shape = map.grid().shape();
    float[] values = map.values();
    boolean[] onSurface = new boolean[values.length];
    for (int axis = 0; axis < shape.rank(); axis++) {
      int stride = shape.stride(axis);
      int slab = stride * shape.length(axis);
      for (int start = 0; start < values.length; start += slab) {
        for (int i = start + stride; i < start + slab; i++) {
          if (values[i] != values[i - stride]) {
            onSurface[i] = true;
            onSurface[i - stride] = true;
          }
        }
      }
    }
    IntStream.Builder[] found = new IntStream.Builder[codes];
    Arrays.setAll(found, _ -> IntStream.builder());
    for (int i = 0; i < values.length; i++) {
      if (onSurface[i] && values[i] != 0) {
        found[(int) values[i]].add(i);
      }
    }
    return Arrays.stream(found).map(offsets -> offsets.build().toArray()).toArray(int[][]::new);
  }

  private static SurfaceDistances between(int[] a, int[] b, Grid grid) {
    if (a.length == 0 || b.length == 0) {
      return NONE;
    }
    Shape shape = grid.shape();
    int[] low = shape.lengths();
    int[] lengths = new int[low.length];
    IntStream.concat(Arrays.stream(a), Arrays.stream(b))
        .mapToObj(shape::index)
        .forEach(
            index -> {
              Arrays.setAll(low, axis -> Math.min(low[axis], index[axis]));
              Arrays.setAll(lengths, axis -> Math.max(lengths[axis], index[axis] + 1));
            });
    Arrays.setAll(lengths, axis -> lengths[axis] - low[axis]);
    Shape box = Shape.of(lengths);
    int[] ownA = inBox(a, shape, low, box);
    int[] ownB = inBox(b, shape, low, box);
    double[] all =
        DoubleStream.concat(distances(ownA, ownB, box, grid), distances(ownB, ownA, box, grid))
            .toArray();
    double[] high = Statistics.quantiles(all, 0.95, 1);
    return new SurfaceDistances(Arrays.stream(all).average().orElseThrow(), high[0], high[1]);
  }

  private static int[] inBox(int[] offsets, Shape shape, int[] low, Shape box) {
    return Arrays.stream(offsets)
        .map(
            offset -> {
              int[] index = shape.index(offset);
              Arrays.setAll(index, axis -> index[axis] - low[axis]);
              return box.offset(index);
            })
        .toArray();
  }

  private static DoubleStream distances(int[] from, int[] to, Shape box, Grid grid) {
    float[] squares = DistanceTransform.squared(box, grid.spacings(), to);
    return Arrays.stream(Arrays.stream(from).mapToDouble(i -> Math.sqrt(squares[i])).toArray());
  }
}
