package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Reads, and perhaps writes, transforms of one file format. Whatever the file's convention, they
 * take fixed to moving points in LPS.
 */
@ConsumerType
public interface TransformFormat extends FileFormat {
  /** Reads a transform. */
  Transform read(Path file, FormatContext context) throws InputException, IOException;

  /** Reads a file that may list several separate transforms, such as one for each frame. */
  default List<Transform> readAll(Path file, FormatContext context)
      throws InputException, IOException {
    return List.of(read(file, context));
  }

  /** The grid of the fixed image, if the file records it. */
  default Optional<Grid> fixedGrid(Path file, FormatContext context)
      throws InputException, IOException {
    return Optional.empty();
  }

  /**
   * How many of the context's grids {@link #write} needs: 0, 1 for the fixed one, or 2 for both.
   */
  default int gridsNeeded() {
    return 0;
  }

  /** Whether {@link #write} can store this transform. */
  default boolean canWrite(Transform fixedToMoving) {
    return false;
  }

  /** Writes a transform. The caller moves the finished files into place. */
  default void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    throw new UnsupportedOperationException(name() + " is only read");
  }
}
