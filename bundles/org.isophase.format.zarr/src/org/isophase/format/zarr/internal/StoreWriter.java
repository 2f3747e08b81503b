package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.isophase.api.format.PartWriter;
import org.isophase.image.Blocks;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.io.Tiling;
import org.isophase.tensor.Workers;

/** Writes an image as a store: its chunks, its coarser levels, its labels, and last what it is. */
final class StoreWriter implements PartWriter {
  private final LazyImage image;
  private final Path folder;
  private final Path drafts;
  private final StoreMetadata metadata;
  private final Workers workers;
  private final LevelWriter finest;

  StoreWriter(LazyImage source, Path folder, boolean sharded, Workers workers) {
    image = Tiling.unscaled(source);
    this.folder = folder;
    this.workers = workers;
    drafts = folder.resolve(".drafts");
    metadata = new StoreMetadata(image, sharded);
    finest = new LevelWriter(image, metadata, folder.resolve("0"), drafts);
  }

  @Override
  public int parts() {
    return finest.parts();
  }

  @Override
  public boolean has(int part) {
    return finest.has(part);
  }

  @Override
  public void write(int part) throws IOException {
    finest.write(part, workers);
  }

  @Override
  public void finish() throws IOException {
    finish(OptionalInt.empty());
  }

  /** Labels must have as many levels as their image, whatever their own size. */
  private void finish(OptionalInt levels) throws IOException {
    LazyImage level = finest.finish(workers);
    List<LargeGrid> grids = new ArrayList<>(List.of(level.grid()));
    while (levels.isPresent()
        ? grids.size() < levels.getAsInt()
        : Tiling.needsCoarser(level.grid().region())) {
      LazyImage coarser = Blocks.shrunk(level, level.grid().halving());
      level =
          new LevelWriter(coarser, metadata, folder.resolve("" + grids.size()), drafts)
              .finish(workers);
      grids.add(level.grid());
    }
    var labels = new Store(folder, folder.resolve("labels"));
    for (Map.Entry<String, LazyImage> entry : image.labels().entrySet()) {
      new StoreWriter(
              entry.getValue(), labels.child(entry.getKey()).folder(), metadata.sharded(), workers)
          .finish(OptionalInt.of(grids.size()));
    }
    if (!image.labels().isEmpty()) {
      metadata.writeLabels(labels.folder());
    }
    // A process that was killed may have left a draft.
    try (Stream<Path> left = Files.walk(Files.createDirectories(drafts))) {
      for (Path draft : left.toList().reversed()) {
        Files.delete(draft);
      }
    }
    metadata.writeImage(folder, grids);
  }
}
