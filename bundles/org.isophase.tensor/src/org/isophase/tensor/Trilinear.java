package org.isophase.tensor;

/**
 * Linear interpolation between the eight voxels round a point, for loops that walk an image's flat
 * values themselves. The caller finds the voxels, and so decides what happens at the borders. To
 * read a whole grid, use a resampler.
 */
public final class Trilinear {
  private Trilinear() {}

  /**
   * The value at fractions {@code fx}, {@code fy} and {@code fz} of the way from the voxel at a
   * flat offset to its neighbours, which lie {@code dx}, {@code dy} and {@code dz} further on. An
   * axis without a neighbour, such as a plane's third, has a distance of 0.
   */
  public static float sample(
      float[] in, int at, int dx, int dy, int dz, float fx, float fy, float fz) {
    int i = at;
    float near = mix(mix(in[i], in[i + dx], fx), mix(in[i + dy], in[i + dy + dx], fx), fy);
    i += dz;
    return mix(near, mix(mix(in[i], in[i + dx], fx), mix(in[i + dy], in[i + dy + dx], fx), fy), fz);
  }

  /** The value at a fraction of the way from one to another. */
  public static float mix(float a, float b, float fraction) {
    return a + fraction * (b - a);
  }
}
