package org.isophase.job.apply.internal;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.isophase.api.Monitor;
import org.isophase.api.format.FrameSource;
import org.isophase.image.Image;

/** A series that is resampled a few frames at a time, while it is written. */
final class ResampledFrames implements FrameSource {
  /** So many bytes of frames are made side by side, and die young. */
  private static final int BATCH_BYTES = 4_000_000;

  private final IntFunction<Image> resampled;
  private final Monitor monitor;
  private final Image layout;
  private final int length;
  private int first;
  private List<Image> batch;

  /**
   * Resamples the first frame.
   *
   * @param described adds to the series what no single frame says
   */
  ResampledFrames(
      int frames, IntFunction<Image> resampled, UnaryOperator<Image> described, Monitor monitor) {
    this.resampled = resampled;
    this.monitor = monitor;
    Image one = resampled.apply(0);
    batch = List.of(one);
    layout =
        described.apply(
            one.withPlanes(
                one.grid(),
                frames,
                Collections.nCopies(frames * one.channelCount(), one.plane(0, 0))));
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
      batch =
          monitor
              .workers()
              .map(Math.min(length, layout.frames() - index), k -> resampled.apply(index + k));
    }
    return batch.get(index - first);
  }
}
