package org.isophase.image.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Finds the places where a field's steps crush or fold space. */
public final class CornerJacobians {

  private CornerJacobians() {}

  /** For each voxel, the least determinant in the corners of the cells that meet there. */
  public static float[] least(Shape shape, float[][] steps, Workers workers) {
    float[] least = new float[shape.size()];
    int nx = shape.length(0);
    workers.forRanges(
        shape.lines(0),
        32 * nx,
        (from, to) -> {
          double[] edges = new double[18];
          int[] offsets = new int[6];
          for (int row = from * nx; row < to * nx; row += nx) {
            offsets(shape, row, offsets);
            for (int x = 0; x < nx; x++) {
              offsets[0] = x > 0 ? -1 : 0;
              offsets[1] = x < nx - 1 ? 1 : 0;
              least[row + x] = leastAt(steps, row + x, offsets, edges);
            }
          }
        });
    return least;
  }

  /**
   * Fills in how far the voxels before and after one lie along each axis: 0 where it is at a
   * border.
   */
  static int[] offsets(Shape shape, int voxel, int[] offsets) {
    for (int axis = 0, rest = voxel, stride = 1; axis < 3; axis++) {
      int length = shape.length(axis);
      int at = rest % length;
      offsets[2 * axis] = at > 0 ? -stride : 0;
      offsets[2 * axis + 1] = at < length - 1 ? stride : 0;
      rest /= length;
      stride *= length;
    }
    return offsets;
  }

  /**
   * The least determinant at one voxel with its {@link #offsets}; the 18 edges are room to work in.
   */
  static float leastAt(float[][] steps, int voxel, int[] offsets, double[] edges) {
    for (int axis = 0; axis < steps.length; axis++) {
      float[] part = steps[axis];
      float here = part[voxel];
      for (int side = 0; side < 6; side += 2) {
        edges[3 * side + axis] = here - part[voxel + offsets[side]];
        edges[3 * side + 3 + axis] = part[voxel + offsets[side + 1]] - here;
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (int j = 6; j < 12; j += 3) {
      for (int k = 12; k < 18; k += 3) {
        // The edges hold the change of the steps, to which each axis adds its own unit vector.
        double yy = edges[j + 1] + 1;
        double zz = edges[k + 2] + 1;
        double x = yy * zz - edges[j + 2] * edges[k + 1];
        double y = edges[j + 2] * edges[k] - edges[j] * zz;
        double z = edges[j] * edges[k + 1] - yy * edges[k];
        double before = x + edges[0] * x + edges[1] * y + edges[2] * z;
        double after = x + edges[3] * x + edges[4] * y + edges[5] * z;
        least = before >= least ? least : before;
        least = after >= least ? least : after;
      }
    }
    return (float) least;
  }
}
