package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import org.isophase.image.Transform;

/**
 * Reads, and perhaps writes, transforms of one file format. Whatever the file's convention, they
 * take fixed to moving points in LPS.
 */
public interface TransformFormat extends FileFormat {
  /** Reads a transform. */
  Transform read(Path file, FormatContext context) throws InputException, IOException;

  /** Whether {@link #write} can store this transform. */
  default boolean canWrite(Transform fixedToMoving) {
    return false;
  }

  /** Writes a transform. The caller moves the finished files into place. */
  default void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    throw new UnsupportedOperationException(name() + " is only read");
  }
}
