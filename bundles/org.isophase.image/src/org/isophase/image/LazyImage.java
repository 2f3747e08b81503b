package org.isophase.image;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An image that may be far larger than memory. It hands out ordinary images: a block, or a coarse
 * view of the whole. It may be read from a file or computed when asked, holds nothing that must be
 * closed, and serves any number of threads. {@link Blocks} makes and combines lazy images.
 */
@ConsumerType
public interface LazyImage {
  /** Where the voxels lie. */
  LargeGrid grid();

  /**
   * An image with the frames, channels, type and calibration of this one. Its grid and its samples
   * mean nothing; see {@link Blocks#kind}.
   */
  Image kind();

  /**
   * All channels of one frame within a region of the grid, on the grid {@code grid().part(region)}.
   * A voxel's value does not depend on the threads.
   *
   * @throws IOException with a refusal for the user as its cause, if the data is at fault
   */
  Image read(Region region, int frame, Workers workers) throws IOException;

  /** One channel of the first frame, as a grey image. It may be cheaper to read than all. */
  default LazyImage channel(int index) {
    return Blocks.mapped(this, 0, block -> block.channel(index));
  }

  /** The lengths of the blocks that are cheapest to read, for {@link Region#blocks}. */
  default int[] blockLengths() {
    return Blocks.usualLengths(grid().region());
  }

  /** The coarser copies that are stored with the image, finest first. */
  default List<LazyImage> levels() {
    return List.of();
  }

  /** Whether the values name things, so that they are picked and never averaged. */
  default boolean isLabels() {
    return kind().meaning().isLabels();
  }

  /** The label images that are stored with this one, by name, in the order of their names. */
  default Map<String, LazyImage> labels() {
    return Map.of();
  }
}
