package org.isophase.job.stabilize.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;

/**
 * Reads a series ahead, in batches whose frames are worked on side by side. A batch's length
 * depends on the frames' size alone, so results do not depend on the threads.
 *
 * @param <T> what is made of a frame
 */
final class FrameBatches<T> {
  private static final int MOST_FRAMES = 32;
  private static final long MOST_BYTES = 4_000_000;

  private final FrameReader reader;
  private final BiFunction<Integer, Image, T> work;
  private final Workers workers;
  private final int length;
  private int first;
  private List<T> made = List.of();

  FrameBatches(FrameReader reader, BiFunction<Integer, Image, T> work, Workers workers) {
    this.reader = reader;
    this.work = work;
    this.workers = workers;
    Image layout = reader.layout();
    long bytes =
        (long) layout.grid().shape().size() * layout.channelCount() * layout.type().bytes();
    length = Math.clamp(MOST_BYTES / bytes, 2, MOST_FRAMES);
  }

  /** What was made of a frame. Frames are asked for in order. */
  T get(int index) throws InputException {
    if (index >= first + made.size()) {
      first = index;
      made = List.of();
      List<Image> images = new ArrayList<>();
      for (int k = index; k < Math.min(index + length, reader.layout().frames()); k++) {
        images.add(reader.image(k));
      }
      made = workers.map(images.size(), k -> work.apply(index + k, images.get(k)));
    }
    return made.get(index - first);
  }
}
