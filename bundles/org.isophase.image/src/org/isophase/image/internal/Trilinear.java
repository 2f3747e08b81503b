package org.isophase.image.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Linear resampling of single-precision planes and volumes: the everyday case. */
public final class Trilinear {
  /**
   * A point this close to a voxel takes that voxel alone, so that rounding does not spread a
   * neighbour's NaN.
   */
  static final float SNAP = 1e-6f;

  private Trilinear() {}

  /** Resamples values of up to three dimensions. */
  public static float[] resample(float[] source, IndexMap map, float fill, Workers workers) {
    float[] result = new float[map.target().size()];
    map.forEachRow(
        workers, (offset, indices) -> row(source, map.source(), indices, fill, result, offset));
    return result;
  }

  private static void row(
      float[] source, Shape shape, double[] indices, float fill, float[] result, int offset) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    int nz = shape.length(2);
    for (int at = 0, to = offset; at < indices.length; at += IndexMap.STRIDE, to++) {
      double x = indices[at];
      double y = indices[at + 1];
      double z = indices[at + 2];
      if (!(x >= -0.5 && x < nx - 0.5 && y >= -0.5 && y < ny - 0.5 && z >= -0.5 && z < nz - 0.5)) {
        result[to] = fill;
        continue;
      }
      int ix = (int) (x + SNAP);
      int iy = (int) (y + SNAP);
      int iz = (int) (z + SNAP);
      float fx = (float) (x - ix);
      float fy = (float) (y - iy);
      float fz = (float) (z - iz);
      int dx = fx > SNAP && ix + 1 < nx ? 1 : 0;
      int dy = fy > SNAP && iy + 1 < ny ? nx : 0;
      int dz = fz > SNAP && iz + 1 < nz ? nx * ny : 0;
      int i = (iz * ny + iy) * nx + ix;
      float near =
          mix(mix(source[i], source[i + dx], fx), mix(source[i + dy], source[i + dy + dx], fx), fy);
      i += dz;
      float far =
          mix(mix(source[i], source[i + dx], fx), mix(source[i + dy], source[i + dy + dx], fx), fy);
      result[to] = mix(near, far, fz);
    }
  }

  private static float mix(float a, float b, float fraction) {
    return a + fraction * (b - a);
  }
}
