package org.isophase.registration.optimise;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.Grid;

/** A box of continuous indices, in three axes; a picture's third has no width. */
record IndexBox(double[] low, double[] high) {
  static IndexBox whole(Grid grid) {
    double[] high = new double[3];
    Arrays.setAll(high, axis -> grid.shape().length(axis) - 1);
    return new IndexBox(new double[3], high);
  }

  /** The part of a grid around another one, with room for the estimate to change. */
  static IndexBox shared(Grid grid, Grid other) {
    IndexBox box = whole(grid);
    List<double[]> corners = other.corners().stream().map(grid.physicalToIndex()::apply).toList();
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int along = axis;
      var range = corners.stream().mapToDouble(corner -> corner[along]).summaryStatistics();
      box.low[axis] = Math.clamp(range.getMin() - 4, 0, box.high[axis]);
      box.high[axis] = Math.clamp(range.getMax() + 4, box.low[axis], box.high[axis]);
    }
    return box;
  }

  double voxels() {
    return (high[0] - low[0] + 1) * (high[1] - low[1] + 1) * (high[2] - low[2] + 1);
  }

  float position(int axis, double share) {
    return (float) (low[axis] + share * (high[axis] - low[axis]));
  }

  /**
   * How many cells along each axis make about {@code count} in all, but at most a few in a voxel.
   */
  int[] cells(double count) {
    int axes = high[2] > low[2] ? 3 : 2;
    double density = Math.pow(Math.min(4, count / voxels()), 1.0 / axes);
    int[] cells = {1, 1, 1};
    for (int axis = 0; axis < axes; axis++) {
      cells[axis] = (int) Math.max(1, Math.round(density * (high[axis] - low[axis] + 1)));
    }
    return cells;
  }
}
