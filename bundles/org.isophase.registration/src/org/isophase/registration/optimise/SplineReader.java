package org.isophase.registration.optimise;

import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;

/**
 * Reads an image and its gradient through a quadratic B-spline that is not made to pass through the
 * voxels. Its slight blur is nearly the same everywhere, whereas linear interpolation blurs most
 * between voxels and so biases a match.
 */
final class SplineReader implements SlopeReader {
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

  @Override
  public Grid grid() {
    return grid;
  }

  @Override
  public void read(
      float[] offsets, int from, int to, float[] toIndex, float[] found, float[] slopes) {
    float[] m = toIndex;
    for (int i = from; i < to; i++) {
      float a = offsets[3 * i];
      float b = offsets[3 * i + 1];
      float c = offsets[3 * i + 2];
      found[i] =
          read(
              m[0] * a + m[1] * b + m[2] * c + m[3],
              m[4] * a + m[5] * b + m[6] * c + m[7],
              m[8] * a + m[9] * b + m[10] * c + m[11],
              slopes,
              3 * i);
    }
  }

  /**
   * The length of the gradient at the nearest voxel, which is far cheaper than {@link #read}. It is
   * NaN where a reading would be, but for the corners of a gap.
   */
  float steepness(float x, float y, float z) {
    if (!covers(x, y, z)) {
      return Float.NaN;
    }
    int ix = (int) (x + 0.5f);
    int iy = (int) (y + 0.5f);
    int iz = (int) (z + 0.5f);
    int at = (iz * ny + iy) * nx + ix;
    float[] in = values;
    float dx = in[ix < nx - 1 ? at + 1 : at] - in[ix > 0 ? at - 1 : at];
    float dy = in[iy < ny - 1 ? at + nx : at] - in[iy > 0 ? at - nx : at];
    float dz = in[iz < nz - 1 ? at + nx * ny : at] - in[iz > 0 ? at - nx * ny : at];
    return (float) Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** Returns the value at a continuous index, and writes its three derivatives. */
  float read(float x, float y, float z, float[] slopes, int to) {
    if (!covers(x, y, z)) {
      return Float.NaN;
    }
    int ix = (int) (x + 0.5f);
    int iy = (int) (y + 0.5f);
    int iz = (int) (z + 0.5f);
    int left = ix > 0 ? -1 : 0;
    int right = ix < nx - 1 ? 1 : 0;
    int up = iy > 0 ? -nx : 0;
    int down = iy < ny - 1 ? nx : 0;
    // A neighbour weighs half the square of these shares, and its weight's slope is the share.
    float toLeft = 0.5f + ix - x;
    float toRight = 1 - toLeft;
    float toUp = 0.5f + iy - y;
    float toDown = 1 - toUp;
    float onLeft = 0.5f * toLeft * toLeft;
    float onRight = 0.5f * toRight * toRight;
    float onUp = 0.5f * toUp * toUp;
    float onDown = 0.5f * toDown * toDown;
    float[] in = values;
    float value = 0;
    float dx = 0;
    float dy = 0;
    float dz = 0;
    int depth = nz > 1 ? 1 : 0;
    for (int k = -depth; k <= depth; k++) {
      int at = ((iz + k < 0 || iz + k == nz ? iz : iz + k) * ny + iy) * nx + ix;
      float a = in[at + up + left];
      float b = in[at + up];
      float c = in[at + up + right];
      float above = blend(a, b, c, onLeft, onRight);
      float aboveDx = slope(a, b, c, toLeft, toRight);
      a = in[at + down + left];
      b = in[at + down];
      c = in[at + down + right];
      float below = blend(a, b, c, onLeft, onRight);
      float belowDx = slope(a, b, c, toLeft, toRight);
      a = in[at + left];
      b = in[at];
      c = in[at + right];
      float row = blend(a, b, c, onLeft, onRight);
      float plane = blend(above, row, below, onUp, onDown);
      float fz = (z - iz) * depth;
      float share = 0.5f + k * fz;
      float weight = k == 0 ? 1 - depth * (0.25f + fz * fz) : 0.5f * share * share;
      value += weight * plane;
      dx += weight * blend(aboveDx, slope(a, b, c, toLeft, toRight), belowDx, onUp, onDown);
      dy += weight * slope(above, row, below, toUp, toDown);
      dz += (k == 0 ? -2 * fz : k * share) * plane;
    }
    slopes[to] = dx;
    slopes[to + 1] = dy;
    slopes[to + 2] = dz;
    return value;
  }

  private boolean covers(float x, float y, float z) {
    return x >= low[0]
        && x <= high[0]
        && y >= low[1]
        && y <= high[1]
        && z >= low[2]
        && z <= high[2];
  }

  private static float blend(float before, float here, float after, float first, float last) {
    return here + first * (before - here) + last * (after - here);
  }

  private static float slope(float before, float here, float after, float first, float last) {
    return last * (after - here) - first * (before - here);
  }
}
