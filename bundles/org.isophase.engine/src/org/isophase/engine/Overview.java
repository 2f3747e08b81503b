package org.isophase.engine;

import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;

/** When an image counts as large, and the coarse copy on which its pose is then estimated. */
public final class Overview {
  /** Beyond this, blocks are quicker than the whole image even where that would fit. */
  private static final double LARGE_VOXELS = 1 << 27;

  /** Enough to find a pose on, and few enough for a heap of 256 MB. */
  private static final double VOXELS = 1 << 20;

  private static final double MOST_BYTES = 16 << 20;

  private Overview() {}

  /**
   * Whether an image is to be worked on in blocks.
   *
   * @param frames how many of them would be held at once
   * @param registering whether it is registered, and not only resampled or copied
   */
  public static boolean isNeeded(LazyImage image, int frames, boolean registering) {
    Region all = image.grid().region();
    // It is held beside its result and, to be registered, with three scans' worth of work.
    double bytes =
        2.0 * frames * bytesPerVoxel(image)
            + (registering ? 3 * Plan.BYTES_PER_VOXEL : Float.BYTES);
    return all.voxels() > LARGE_VOXELS
        || all.voxels() * bytes > Runtime.getRuntime().maxMemory() / 2.0;
  }

  /** The overview of every frame, from a stored level if there is a fitting one. */
  public static LazyImage of(LazyImage image) {
    return Blocks.coarse(image, Math.min(VOXELS, MOST_BYTES / bytesPerVoxel(image)));
  }

  /** The grid of an overview that is made from the image itself. */
  public static Grid gridOf(LargeGrid grid) {
    LargeGrid coarse = grid.shrunk(grid.factorsFor(VOXELS));
    return coarse.part(coarse.region());
  }

  private static double bytesPerVoxel(LazyImage image) {
    return (double) image.kind().channelCount() * image.kind().type().bytes();
  }
}
