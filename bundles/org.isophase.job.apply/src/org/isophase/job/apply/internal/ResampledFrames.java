package org.isophase.job.apply.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import org.isophase.api.Monitor;
import org.isophase.api.format.FrameSource;
import org.isophase.image.Image;

/** A series that is resampled a few frames at a time, while it is written. */
final class ResampledFrames implements FrameSource {
  /**
   * So many bytes of frames are made together. More would outlive the collections of young objects.
   */
  private static final int BATCH_BYTES = 2_000_000;

  private final Batches resampled;
  private final Monitor monitor;
  private final Image layout;
  private final int length;
  private int first;
  private List<Image> batch;

  /** Makes the frames from one up to, but not including, another. */
  interface Batches {
    List<Image> make(int from, int to);
  }

  /**
   * Resamples the first frame.
   *
   * @param described adds to the series what no single frame says
   */
  ResampledFrames(int frames, Batches resampled, UnaryOperator<Image> described, Monitor monitor) {
    this.resampled = resampled;
    this.monitor = monitor;
    Image one = resampled.make(0, 1).getFirst();
    batch = List.of(one);
    layout = described.apply(one.layout(one.grid(), frames, one.type()));
    length = Math.max(1, BATCH_BYTES / one.plane(0, 0).bytes().length / one.channelCount());
  }

  @Override
  public Image layout() {
    return layout;
  }

  @Override
  public Image frame(int index) {
    if (index < first || index >= first + batch.size()) {
      monitor.progress((double) index / layout.frames(), "resampling");
      first = index;
      // The last batch is let go first, or it would outlive a collection.
      batch = List.of();
      batch = resampled.make(index, Math.min(index + length, layout.frames()));
    }
    return batch.get(index - first);
  }
}
