package org.isophase.registration.optimise;

import java.util.Arrays;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A spline's values and gradients, worked out beforehand at every half voxel. A point takes the
 * tangent plane of the nearest entry, which is several times quicker, and close enough for a sweep.
 */
final class SlopeTable implements SlopeReader {
  private final Grid grid;
  private final Shape shape;
  private final float[] entries;

  SlopeTable(SplineReader spline, Workers workers) {
    grid = spline.grid();
    shape = shapeFor(grid);
    entries = new float[4 * shape.size()];
    int width = shape.length(0);
    workers.forRanges(
        shape.lines(0),
        32 * width,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            float y = 0.5f * (row % shape.length(1));
            float z = 0.5f * (row / shape.length(1));
            for (int x = 0; x < width; x++) {
              int at = 4 * (row * width + x);
              entries[at] = spline.read(0.5f * x, y, z, entries, at + 1);
            }
          }
        });
  }

  /** Whether a table for a grid saves time over so many readings. */
  static boolean pays(Grid grid, double readings) {
    return readings > 2 * Math.pow(2, grid.dimension()) * grid.shape().size();
  }

  @Override
  public Grid grid() {
    return grid;
  }

  @Override
  public void read(
      float[] offsets, int from, int to, float[] toIndex, float[] values, float[] slopes) {
    float[] table = entries;
    float[] m = toIndex;
    int nx = shape.length(0);
    int ny = shape.length(1);
    int nz = shape.length(2);
    for (int i = from; i < to; i++) {
      float a = offsets[3 * i];
      float b = offsets[3 * i + 1];
      float c = offsets[3 * i + 2];
      float x = m[0] * a + m[1] * b + m[2] * c + m[3];
      float y = m[4] * a + m[5] * b + m[6] * c + m[7];
      float z = m[8] * a + m[9] * b + m[10] * c + m[11];
      // The cast rounds towards zero, so it is given no negative number that could become 0.
      int ix = (int) (2 * x + 1.5f) - 1;
      int iy = (int) (2 * y + 1.5f) - 1;
      int iz = (int) (2 * z + 1.5f) - 1;
      if ((ix | iy | iz | nx - 1 - ix | ny - 1 - iy | nz - 1 - iz) < 0) {
        values[i] = Float.NaN;
        continue;
      }
      int at = 4 * ((iz * ny + iy) * nx + ix);
      float dx = table[at + 1];
      float dy = table[at + 2];
      float dz = table[at + 3];
      values[i] = table[at] + dx * (x - 0.5f * ix) + dy * (y - 0.5f * iy) + dz * (z - 0.5f * iz);
      slopes[3 * i] = dx;
      slopes[3 * i + 1] = dy;
      slopes[3 * i + 2] = dz;
    }
  }

  private static Shape shapeFor(Grid grid) {
    return Shape.of(Arrays.stream(grid.shape().lengths()).map(n -> 2 * n - 1).toArray());
  }
}
