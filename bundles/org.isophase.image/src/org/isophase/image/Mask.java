package org.isophase.image;

import java.util.function.IntPredicate;

/** A set of voxels of a grid. */
public final class Mask {
  private final Grid grid;
  private final boolean[] inside;

  /** Wraps one flag for each voxel without copying them. */
  public Mask(Grid grid, boolean[] inside) {
    if (inside.length != grid.shape().size()) {
      throw new IllegalArgumentException(
          grid.shape() + " voxels cannot have " + inside.length + " flags");
    }
    this.grid = grid;
    this.inside = inside;
  }

  /** The voxels whose flat offsets pass a test. */
  public static Mask of(Grid grid, IntPredicate contains) {
    boolean[] inside = new boolean[grid.shape().size()];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = contains.test(i);
    }
    return new Mask(grid, inside);
  }

  /** The voxels that hold a number other than zero. */
  public static Mask nonZero(ScalarImage image) {
    return of(image.grid(), i -> Math.abs(image.values()[i]) > 0);
  }

  /** Where the voxels lie. */
  public Grid grid() {
    return grid;
  }

  /** Whether the voxel at a flat offset belongs to the set. */
  public boolean contains(int offset) {
    return inside[offset];
  }

  /** The number of voxels in the set. */
  public int count() {
    int count = 0;
    for (boolean flag : inside) {
      count += flag ? 1 : 0;
    }
    return count;
  }
}
