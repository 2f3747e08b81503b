package org.isophase.job.fuse.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;

/**
 * The block of k-space that a scan has measured.
 *
 * @param cycles takes a frequency in cycles across the fine grid to cycles for each of the scan's
 *     voxels
 */
record Band(AffineTransform cycles) {
  /** The Nyquist frequency is aliased, so it counts only where no scan has better. */
  private static final float EDGE = 0.02f;

  static Band of(Grid scan, Grid fine) {
    AffineTransform steps =
        scan.indexToPhysical()
            .then(fine.physicalToIndex())
            .then(
                AffineTransform.scaling(
                    Arrays.stream(fine.shape().lengths())
                        .mapToDouble(length -> 1.0 / length)
                        .toArray()));
    int n = fine.dimension();
    double[] transposed = new double[n * n];
    Arrays.setAll(transposed, i -> steps.linear(i % n, i / n));
    return new Band(AffineTransform.of(transposed, new double[n]).withDimension(3));
  }

  /** The weights of a row of frequencies along the first axis. */
  void weigh(int firstX, int y, int z, float[] weights) {
    double[] start = cycles.apply(firstX, y, z);
    double[] step = cycles.column(0);
    for (int x = 0; x < weights.length; x++) {
      double furthest = 0;
      for (int axis = 0; axis < 3; axis++) {
        double away = Math.abs(start[axis] + x * step[axis]);
        furthest = away > furthest ? away : furthest;
      }
      weights[x] = furthest < 0.4998 ? 1 : furthest < 0.5002 ? EDGE : 0;
    }
  }
}
