package org.isophase.image;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.isophase.tensor.Workers;

/**
 * One frame of an image, with each block changed voxel by voxel.
 *
 * @param change takes a block to a block
 */
record MappedImage(
    LazyImage source, int frame, UnaryOperator<Image> change, Image kind, List<LazyImage> levels)
    implements LazyImage {
  static LazyImage of(LazyImage source, int frame, UnaryOperator<Image> change) {
    return new MappedImage(
        source,
        Objects.checkIndex(frame, source.kind().frames()),
        change,
        change.apply(Blocks.kind(source.kind(), 1)),
        source.levels().stream().map(level -> of(level, frame, change)).toList());
  }

  @Override
  public LargeGrid grid() {
    return source.grid();
  }

  @Override
  public int[] blockLengths() {
    return source.blockLengths();
  }

  @Override
  public boolean isLabels() {
    return source.isLabels();
  }

  @Override
  public Image read(Region region, int only, Workers workers) throws IOException {
    return change.apply(source.read(region, frame + Objects.checkIndex(only, 1), workers));
  }
}
