package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.isophase.image.Image;

/** Reads, and perhaps writes, images of one file format. */
public interface ImageFormat extends FileFormat {
  /** Reads an image into LPS millimetres. */
  Image read(Path file, FormatContext context) throws InputException, IOException;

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
}
