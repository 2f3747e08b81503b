package org.isophase.api.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A series whose frames come one at a time, so that it need not fit into memory. It serves one
 * thread at a time.
 */
@ConsumerType
public interface FrameSource extends Closeable {
  /** The grid, frames, channels, type and calibration of the series. Its samples mean nothing. */
  Image layout();

  /**
   * One frame, counted from 0. Asking in rising order is quickest.
   *
   * @throws IOException with an {@link InputException} as its cause, if the data is at fault
   */
  Image frame(int index) throws IOException;

  /** All frames as one image. */
  default Image whole() throws IOException {
    Image layout = layout();
    Samples[] planes = new Samples[layout.planes().size()];
    for (int index = 0; index < layout.frames(); index++) {
      Image frame = frame(index);
      for (int channel = 0; channel < frame.channelCount(); channel++) {
        planes[channel * layout.frames() + index] = frame.plane(channel, 0);
      }
    }
    return layout.withPlanes(layout.grid(), layout.frames(), List.of(planes));
  }

  @Override
  default void close() throws IOException {}

  /** The frames of an image that is in memory. */
  /** The frames of an image that is in memory. */
  static FrameSource of(Image image) {
    return of(image, image::frame);
  }

  /** Makes one frame, as {@link #frame} does. */
  @FunctionalInterface
  @ConsumerType
  interface Reader {
    /** The frame with an index from 0. A refusal becomes the cause of an {@link IOException}. */
    Image read(int index) throws IOException, InputException;
  }

  /** A series whose frames are made when they are asked for. */
  static FrameSource of(Image layout, Reader reader) {
    /** The layout answers {@link #layout}. */
    record Computed(Image layout, Reader reader) implements FrameSource {
      @Override
      public Image frame(int index) throws IOException {
        try {
          return reader.read(index);
        } catch (InputException e) {
          throw new IOException(e);
        }
      }
    }
    return new Computed(layout, reader);
  }

  /** The frames of a lazy image, each of which must fit into memory. */
  static FrameSource of(LazyImage image, Workers workers) {
    Image kind = image.kind();
    Image layout = kind.layout(image.grid().whole(), kind.frames(), kind.type());
    return of(layout, index -> Blocks.frame(image, index, workers));
  }
}
