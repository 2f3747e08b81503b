package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ConsumerType;

/** Reads and writes lists of points of one file format. */
@ConsumerType
public interface PointFormat extends GeometryFormat {
  /** Reads points into LPS millimetres. */
  @Override
  PointTable read(Path file, FormatContext context) throws InputException, IOException;

  /**
   * Writes points, with as many of their other columns as the format can hold. The caller moves the
   * finished file into place.
   */
  void write(PointTable points, Path file, FormatContext context) throws IOException;

  @Override
  default boolean canWrite(Geometry geometry) {
    return geometry instanceof PointTable;
  }

  @Override
  default void write(Geometry geometry, Path file, FormatContext context) throws IOException {
    write((PointTable) geometry, file, context);
  }
}
