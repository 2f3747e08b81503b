package org.isophase.image;

import org.isophase.tensor.Workers;

/** An image in memory that hands out blocks. It is its own kind. */
record HeldImage(LargeGrid grid, Image kind) implements LazyImage {
  @Override
  public Image read(Region region, int frame, Workers workers) {
    Image block = Blocks.blank(this, region);
    Blocks.copy(kind.frame(frame), grid.region(), block, region);
    return block;
  }
}
