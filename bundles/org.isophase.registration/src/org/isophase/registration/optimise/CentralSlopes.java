package org.isophase.registration.optimise;

import static org.isophase.tensor.Trilinear.mix;

import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;

/**
 * Reads an image's slopes between voxels, as interpolated central differences. Those do not
 * correlate with the noise of the value, as the interpolant's own slope does. But thick slices lie
 * too far apart for them, and so does a border. An instance serves one thread.
 */
final class CentralSlopes {
  /** An axis whose voxels are this many times as long as the shortest runs across thick slices. */
  private static final double THICK = 1.9;

  /** The slopes of the last reading, for each voxel along the image's axes. */
  float x;

  float y;
  float z;

  private final float[] values;
  private final int nx;
  private final int slice;

  /** Along each axis: the greatest index from which the next voxel can be read too. */
  private final float[] last = new float[3];

  /** Along each axis: cells from 1 up to this one have voxels on both sides to use. */
  private final int[] inner = new int[3];

  CentralSlopes(ScalarImage image) {
    values = image.values();
    Grid grid = image.grid();
    nx = grid.shape().length(0);
    slice = grid.shape().length(2) > 1 ? nx * grid.shape().length(1) : 0;
    double least = grid.leastSpacing();
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int length = grid.shape().length(axis);
      last[axis] = (length - 1) * 0.99999f;
      inner[axis] = grid.spacing(axis) > THICK * least ? 0 : length - 2;
    }
  }

  /** Reads at an index, or at the nearest one within the image. */
  void read(float alongX, float alongY, float alongZ) {
    float a = within(alongX, last[0]);
    float b = within(alongY, last[1]);
    float c = within(alongZ, last[2]);
    int i = (int) a;
    int j = (int) b;
    int k = (int) c;
    a -= i;
    b -= j;
    c -= k;
    float[] in = values;
    int at = k * slice + j * nx + i;
    int far = at + slice;
    float here = mix(between(in, at, nx, b), between(in, far, nx, b), c);
    float next = mix(between(in, at + 1, nx, b), between(in, far + 1, nx, b), c);
    x = next - here;
    if (i > 0 && i < inner[0]) {
      float before = mix(between(in, at - 1, nx, b), between(in, far - 1, nx, b), c);
      float after = mix(between(in, at + 2, nx, b), between(in, far + 2, nx, b), c);
      x = 0.5f * mix(next - before, after - here, a);
    }
    // The cell's four edges along x serve both other slopes.
    float north = between(in, at, 1, a);
    float south = between(in, at + nx, 1, a);
    float farNorth = between(in, far, 1, a);
    float farSouth = between(in, far + nx, 1, a);
    here = mix(north, farNorth, c);
    next = mix(south, farSouth, c);
    y = next - here;
    if (j > 0 && j < inner[1]) {
      float before = mix(between(in, at - nx, 1, a), between(in, far - nx, 1, a), c);
      float after = mix(between(in, at + 2 * nx, 1, a), between(in, far + 2 * nx, 1, a), c);
      y = 0.5f * mix(next - before, after - here, b);
    }
    here = mix(north, south, b);
    next = mix(farNorth, farSouth, b);
    z = next - here;
    if (k > 0 && k < inner[2]) {
      float before = mix(between(in, at - slice, 1, a), between(in, at - slice + nx, 1, a), b);
      float after = mix(between(in, far + slice, 1, a), between(in, far + slice + nx, 1, a), b);
      z = 0.5f * mix(next - before, after - here, c);
    }
  }

  private static float between(float[] in, int at, int stride, float fraction) {
    return mix(in[at], in[at + stride], fraction);
  }

  private static float within(float index, float last) {
    return index > 0 ? index < last ? index : last : 0;
  }
}
