package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.image.Image;
import org.osgi.annotation.versioning.ConsumerType;

/** Reads, and perhaps writes, images of one file format. */
@ConsumerType
public interface ImageFormat extends FileFormat {
  /** Whether {@link #read} takes this folder as one image, as it does a DICOM series. */
  default boolean recognisesFolder(Path folder) throws IOException {
    return false;
  }

  /** Reads an image into LPS millimetres. */
  Image read(Path file, FormatContext context) throws InputException, IOException;

  /**
   * The images that a file holds; at least one. {@link FormatContext#atPosition} chooses which of
   * them is read.
   */
  default List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return List.of(Position.of(""));
  }

  /**
   * Why {@link #write} would lose something of this image, as a lower-case clause; empty if it
   * would not.
   */
  default Optional<String> whyNotWritable(Image image) {
    return Optional.of(name() + " is only read");
  }

  /**
   * Writes an image for which {@link #whyNotWritable} is empty. The caller moves the finished files
   * into place.
   */
  default void write(Image image, Path file, FormatContext context) throws IOException {
    throw new UnsupportedOperationException(name() + " is only read");
  }

  /**
   * Opens a series to be read frame by frame. Unless a format streams, all frames are read at once.
   */
  default FrameSource open(Path file, FormatContext context) throws InputException, IOException {
    return FrameSource.of(read(file, context));
  }

  /**
   * As {@link #write}, asking for each frame once, in order. Unless a format streams, it collects
   * them first.
   */
  default void writeFrames(FrameSource frames, Path file, FormatContext context)
      throws IOException {
    write(frames.whole(), file, context);
  }
}
