package org.isophase.job.stabilize.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;

/**
 * Reads a series ahead, in batches whose frames are worked on side by side while the next is read.
 * A batch's length depends on the frames' size alone, so results do not depend on the threads.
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
  private List<Image> upcoming = List.of();

  FrameBatches(FrameReader reader, BiFunction<Integer, Image, T> work, Workers workers) {
    this.reader = reader;
    this.work = work;
    this.workers = workers;
    Image layout = reader.layout();
    long bytes =
        (long) layout.grid().shape().size() * layout.channelCount() * layout.type().bytes();
    length = Math.clamp(MOST_BYTES / bytes, 2, MOST_FRAMES);
  }

  /** What was made of a frame. Every frame is asked for, in order. */
  T get(int index) throws InputException {
    if (index >= first + made.size()) {
      first = index;
      made = List.of();
      List<Image> images = index == 0 ? read(0) : upcoming;
      made =
          ForkJoin.map(
                  1 + images.size(),
                  workers,
                  task -> {
                    if (task > 0) {
                      return List.of(work.apply(index + task - 1, images.get(task - 1)));
                    }
                    upcoming = read(index + length);
                    return List.<T>of();
                  })
              .stream()
              .flatMap(List::stream)
              .toList();
    }
    return made.get(index - first);
  }

  private List<Image> read(int from) throws InputException {
    List<Image> images = new ArrayList<>();
    for (int k = from; k < Math.min(from + length, reader.layout().frames()); k++) {
      images.add(reader.image(k));
    }
    return images;
  }
}
