package org.isophase.api.format;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Writes one image in numbered parts, which any threads and processes may share out among
 * themselves. A part appears whole or not at all and may be written twice, and the bytes do not
 * depend on who wrote what. The image cannot be opened until it is finished.
 */
@ConsumerType
public interface PartWriter {
  /** The number of parts. Parts with neighbouring numbers mostly lie side by side. */
  int parts();

  /** Whether a part, counted from 0, has been written by anyone. */
  boolean has(int part);

  /** Reads a part from the image and writes it. */
  void write(int part) throws IOException;

  /** Writes the parts that are missing and all else. One process calls this, after the others. */
  void finish() throws IOException;
}
