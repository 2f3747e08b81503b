package org.isophase.tensor;

import org.isophase.tensor.internal.KernelSet;
import org.isophase.tensor.internal.WarmingKernels;

/**
 * Evenly spaced points on a straight line through the voxels of an array. Positions and steps are
 * whole numbers in units of {@link #ONE}, which spares converting each point.
 */
public record VoxelLine(long x, long y, long z, long stepX, long stepY, long stepZ) {
  /** One voxel. */
  public static final double ONE = KernelSet.VOXEL;

  /** The floats in the widest vector. */
  public static final int SLACK = 16;

  /** Reading a point takes as long as so many multiplications. */
  private static final long WORK = 16;

  /** How far a position lies beyond the voxel before it. */
  public static float fraction(long position) {
    return ((int) position >>> KernelSet.DROPPED_BITS) * KernelSet.LAST_BIT;
  }

  /**
   * Interpolates {@linkplain Trilinear linearly} at the first points, which must all have their
   * eight voxels, and writes the values from {@code out[from]} up to {@code out[to]}. What follows
   * in {@code out} may be overwritten: with {@link #SLACK} values to spare there, the end of the
   * line is as quick as the rest.
   *
   * @param dy how far apart the rows lie, and {@code dz} the slices; 0 in a plane
   * @return false only if none of the values is NaN
   */
  public boolean sample(float[] in, int dy, int dz, float[] out, int from, int to) {
    long[] line = {x, y, z, stepX, stepY, stepZ};
    int done =
        WarmingKernels.forWork(WORK * (to - from)).sampleRuns(in, dy, dz, line, out, from, to);
    long atX = x + done * stepX;
    long atY = y + done * stepY;
    long atZ = z + done * stepZ;
    float sum = 0;
    for (int at = from + done; at < to; at++, atX += stepX, atY += stepY, atZ += stepZ) {
      int i = (int) (atZ >> 32) * dz + (int) (atY >> 32) * dy + (int) (atX >> 32);
      float value = Trilinear.sample(in, i, 1, dy, dz, fraction(atX), fraction(atY), fraction(atZ));
      out[at] = value;
      sum += value;
    }
    return Float.isNaN(sum);
  }
}
