package org.isophase.results;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAdder;
import org.isophase.api.Monitor;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.tensor.Workers;

/** An image that reports, as progress, the share of its voxels that has been read. */
final class WatchedImage implements LazyImage {
  private final LazyImage image;
  private final Monitor monitor;
  private final DoubleAdder read = new DoubleAdder();

  WatchedImage(LazyImage image, Monitor monitor) {
    this.image = image;
    this.monitor = monitor;
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    monitor.progress(read.sum() / (grid().region().voxels() * kind().frames()), "writing");
    read.add(region.voxels());
    return image.read(region, frame, workers);
  }

  @Override
  public LargeGrid grid() {
    return image.grid();
  }

  @Override
  public Image kind() {
    return image.kind();
  }

  @Override
  public int[] blockLengths() {
    return image.blockLengths();
  }

  @Override
  public boolean isLabels() {
    return image.isLabels();
  }

  @Override
  public Map<String, LazyImage> labels() {
    return image.labels();
  }
}
