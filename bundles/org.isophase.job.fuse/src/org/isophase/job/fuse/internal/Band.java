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
    Arrays.fill(weights, 0);
    fill(weights, start, step, 0.5002, EDGE);
    fill(weights, start, step, 0.4998, 1);
  }

  /** Gives a weight to the stretch of a row that lies within a limit along all axes. */
  private static void fill(
      float[] weights, double[] start, double[] step, double limit, float weight) {
    double first = 0;
    double last = weights.length - 1;
    for (int axis = 0; axis < 3; axis++) {
      double a = (-limit - start[axis]) / step[axis];
      double b = (limit - start[axis]) / step[axis];
      first = Math.max(first, Math.min(a, b));
      last = Math.min(last, Math.max(a, b));
    }
    if (first <= last) {
      Arrays.fill(weights, (int) Math.ceil(first), (int) last + 1, weight);
    }
  }
}
