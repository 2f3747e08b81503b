package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.util.Optional;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plane;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/** Reads the frames of a series as what is estimated on: one channel, and a slice as a picture. */
final class FrameReader {
  private final Stabilization job;
  private final FrameSource frames;
  private final Optional<Plane> plane;
  private final Optional<Integer> channel;
  private final Workers workers;

  FrameReader(Stabilization job, FrameSource frames, Workers workers) throws InputException {
    this.job = job;
    this.frames = frames;
    this.workers = workers;
    channel = job.channelIn(layout());
    plane = Optional.of(layout().grid()).filter(Plane::isFlat).map(Plane::of);
  }

  Image layout() {
    return frames.layout();
  }

  /** The grid on which the first frame is estimated. */
  Grid grid() {
    return gridOf(layout());
  }

  /** A frame as it is stored. */
  Image image(int index) throws InputException {
    try {
      Image frame = frames.frame(index);
      return plane.isPresent() ? frame.on(layout().grid()) : frame;
    } catch (IOException e) {
      throw InputException.reading(job.series(), e);
    }
  }

  /** The values of a frame on which its pose is estimated. */
  ScalarImage values(Image frame) {
    ScalarImage values =
        channel.isPresent() || frame.channels() == Channels.MULTIPLE
            ? frame.values(channel.orElse(0), 0, workers)
            : frame.brightness(0, workers);
    return values.on(gridOf(frame));
  }

  /** An estimated transform in the space of the file. */
  Transform inFileSpace(Transform estimated) {
    return plane.map(flat -> flat.inSpace(estimated)).orElse(estimated);
  }

  private Grid gridOf(Image frame) {
    return plane.map(flat -> flat.flatten(layout().grid())).orElse(frame.grid());
  }
}
