package org.isophase.tensor;

/**
 * Evenly spaced points on a straight line through the voxels of an array. Positions and steps are
 * whole numbers in units of {@link #ONE}, which spares converting each point.
 */
public record VoxelLine(long x, long y, long z, long stepX, long stepY, long stepZ) {
  /** One voxel. */
  public static final double ONE = 0x1p32;

  /** So many low bits of a position are dropped from its fraction, which then fits a float. */
  public static final int DROPPED_BITS = 13;

  /** What the lowest bit that is left stands for. */
  public static final float LAST_BIT = 0x1p-19f;

  /** How far a position lies beyond the voxel before it. */
  public static float fraction(long position) {
    return ((int) position >>> DROPPED_BITS) * LAST_BIT;
  }

  /** The same line from a later point on. */
  public VoxelLine from(int point) {
    return new VoxelLine(
        x + point * stepX, y + point * stepY, z + point * stepZ, stepX, stepY, stepZ);
  }
}
