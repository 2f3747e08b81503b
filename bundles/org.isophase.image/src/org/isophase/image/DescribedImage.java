package org.isophase.image;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.isophase.tensor.Workers;

/** The voxels of one image with the metadata of another kind. */
record DescribedImage(LazyImage source, Image kind) implements LazyImage {
  @Override
  public LargeGrid grid() {
    return source.grid();
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    return source.read(region, frame, workers).withMetadata(kind.metadata());
  }

  @Override
  public LazyImage channel(int index) {
    return Blocks.withMetadata(source.channel(index), kind.frame(0).channel(index).metadata());
  }

  @Override
  public int[] blockLengths() {
    return source.blockLengths();
  }

  @Override
  public List<LazyImage> levels() {
    return source.levels().stream()
        .map(level -> Blocks.withMetadata(level, kind.metadata()))
        .toList();
  }

  @Override
  public boolean isLabels() {
    return kind.meaning().isLabels() || source.isLabels() && !source.kind().meaning().isLabels();
  }

  @Override
  public Map<String, LazyImage> labels() {
    return source.labels();
  }
}
