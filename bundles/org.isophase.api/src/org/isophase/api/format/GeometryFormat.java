package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ConsumerType;

/** Reads and writes {@linkplain Geometry geometry} of one file format. */
@ConsumerType
public interface GeometryFormat extends FileFormat {
  /** Reads a file. */
  Geometry read(Path file, FormatContext context) throws InputException, IOException;

  /** Whether {@link #write} can store this geometry, which another format may have read. */
  boolean canWrite(Geometry geometry);

  /** Writes geometry. The caller moves the finished file into place. */
  void write(Geometry geometry, Path file, FormatContext context)
      throws InputException, IOException;
}
