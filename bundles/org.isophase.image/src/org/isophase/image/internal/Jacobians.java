package org.isophase.image.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Finds the places where a field's steps crush or fold space. */
public final class Jacobians {

  private Jacobians() {}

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

  /** The same for one voxel. */
  static float leastAt(Shape shape, float[][] steps, int voxel) {
    return leastAt(steps, voxel, offsets(shape, voxel, new int[6]), new double[18]);
  }

  /** The voxel before or after another along the axis {@code side / 2}; itself at a border. */
  static int neighbour(Shape shape, int voxel, int side) {
    int stride = shape.stride(side / 2);
    int at = voxel / stride % shape.length(side / 2);
    return side % 2 == 0
        ? at > 0 ? voxel - stride : voxel
        : at < shape.length(side / 2) - 1 ? voxel + stride : voxel;
  }

  /** Fills in how far each {@link #neighbour} lies from a voxel. */
  private static int[] offsets(Shape shape, int voxel, int[] offsets) {
    for (int side = 0; side < offsets.length; side++) {
      offsets[side] = neighbour(shape, voxel, side) - voxel;
    }
    return offsets;
  }

  private static float leastAt(float[][] steps, int voxel, int[] offsets, double[] edges) {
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
