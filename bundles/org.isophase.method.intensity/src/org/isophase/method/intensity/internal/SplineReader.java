package org.isophase.method.intensity.internal;

import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;

/**
 * Reads an image and its gradient through a quadratic B-spline that is not made to pass through the
 * voxels. Its slight blur is nearly the same everywhere, whereas linear interpolation blurs most
 * between voxels and so biases a match.
 */
final class SplineReader {
  private final float[] values;
  private final int nx;
  private final int ny;
  private final int nz;
  private final float[] low = new float[3];
  private final float[] high = new float[3];
  private final Grid grid;

  /**
   * Points nearer than {@code margin} voxels to a border read as NaN; short axes keep less
   * distance.
   */
  SplineReader(ScalarImage image, double margin) {
    grid = image.grid();
    values = image.values();
    nx = grid.shape().length(0);
    ny = grid.shape().length(1);
    nz = grid.shape().length(2);
    for (int axis = 0; axis < 3; axis++) {
      int n = grid.shape().length(axis);
      low[axis] = (float) Math.min(margin, n / 12.0 - 0.5);
      high[axis] = n - 1 - low[axis];
    }
  }

  Grid grid() {
    return grid;
  }

  /**
   * Writes the value at a continuous index and its three derivatives into four places of {@code
   * out}.
   */
  void read(float x, float y, float z, float[] out, int to) {
    if (!(x >= low[0]
        && x <= high[0]
        && y >= low[1]
        && y <= high[1]
        && z >= low[2]
        && z <= high[2])) {
      out[to] = Float.NaN;
      return;
    }
    int ix = (int) (x + 0.5f);
    int iy = (int) (y + 0.5f);
    int iz = (int) (z + 0.5f);
    float fx = x - ix;
    float fy = y - iy;
    float fz = z - iz;
    int left = ix > 0 ? -1 : 0;
    int right = ix < nx - 1 ? 1 : 0;
    float before = 0.5f - fx;
    float after = 0.5f + fx;
    float value = 0;
    float dx = 0;
    float dy = 0;
    float dz = 0;
    for (int k = -1; k <= 1; k++) {
      int slice = Math.min(Math.max(iz + k, 0), nz - 1) * ny;
      float plane = 0;
      float planeDx = 0;
      float planeDy = 0;
      for (int j = -1; j <= 1; j++) {
        int at = (slice + Math.min(Math.max(iy + j, 0), ny - 1)) * nx + ix;
        float middle = values[at];
        float down = before * (values[at + left] - middle);
        float up = after * (values[at + right] - middle);
        float row = middle + 0.5f * (before * down + after * up);
        float weight = weight(j, fy);
        plane += weight * row;
        planeDx += weight * (up - down);
        planeDy += slope(j, fy) * row;
      }
      float weight = weight(k, fz);
      value += weight * plane;
      dx += weight * planeDx;
      dy += weight * planeDy;
      dz += slope(k, fz) * plane;
    }
    out[to] = value;
    out[to + 1] = dx;
    out[to + 2] = dy;
    out[to + 3] = dz;
  }

  private static float weight(int tap, float fraction) {
    float distance = 0.5f + tap * fraction;
    return tap == 0 ? 0.75f - fraction * fraction : 0.5f * distance * distance;
  }

  private static float slope(int tap, float fraction) {
    return tap == 0 ? -2 * fraction : fraction + 0.5f * tap;
  }
}
