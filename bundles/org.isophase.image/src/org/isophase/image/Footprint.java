package org.isophase.image;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.tensor.Shape;

/** Where a part of one grid falls in another. */
final class Footprint {
  /** A transform that is not linear is tried at every so many voxels, unless it says more. */
  private static final int UNKNOWN_STEP = 2;

  private static final int LONGEST_STEP = 16;

  private Footprint() {}

  /** The voxels of the source that a region falls on, with a margin. */
  static Optional<Region> of(
      LargeGrid grid, Region region, Transform transform, LargeGrid source, int margin) {
    int n = grid.dimension();
    int step = step(transform, grid);
    Shape lattice =
        Shape.of(
            IntStream.range(0, n).map(a -> Math.ceilDiv(region.length(a) - 1, step) + 1).toArray());
    AffineTransform toIndex = source.indexToPhysical().inverse();
    double[][] places = new double[lattice.size()][];
    double[] index = new double[n];
    List<DoubleSummaryStatistics> ranges =
        Stream.generate(DoubleSummaryStatistics::new).limit(n).toList();
    double[] slack = new double[n];
    for (int i = 0; i < places.length; i++) {
      int[] node = lattice.index(i);
      Arrays.setAll(
          index, a -> region.start(a) + Math.min((double) node[a] * step, region.length(a) - 1));
      places[i] = toIndex.apply(transform.apply(grid.indexToPhysical().apply(index)));
      for (int axis = 0; axis < n; axis++) {
        ranges.get(axis).accept(places[i][axis]);
        // Between two nodes, a smooth mapping strays no further than from one to the other.
        for (int along = 0; along < n && !(transform instanceof AffineTransform); along++) {
          int before = node[along] > 0 ? i - lattice.stride(along) : i;
          slack[axis] = Math.max(slack[axis], Math.abs(places[i][axis] - places[before][axis]));
        }
      }
    }
    return source
        .region()
        .clipped(
            a -> Math.floor(ranges.get(a).getMin() - slack[a]) - margin,
            a -> Math.ceil(ranges.get(a).getMax() + slack[a]) + margin + 1);
  }

  private static int step(Transform transform, LargeGrid grid) {
    return switch (transform) {
      case AffineTransform _ -> Integer.MAX_VALUE;
      case DisplacementField field -> {
        double cell = field.grid().leastSpacing();
        double voxel =
            IntStream.range(0, grid.dimension()).mapToDouble(grid::spacing).max().orElseThrow();
        yield Math.clamp((long) (cell / voxel), UNKNOWN_STEP, LONGEST_STEP);
      }
      default -> UNKNOWN_STEP;
    };
  }
}
