package org.isophase.results;

import java.io.IOException;
import java.nio.file.Path;

/** Paths with their links resolved. */
public final class RealPaths {
  private RealPaths() {}

  /** Resolves links as far as the path exists, since ".." leads out of the real folder. */
  public static Path of(Path path) {
    Path whole = path.toAbsolutePath();
    try {
      return whole.toRealPath();
    } catch (IOException _) {
      return whole.getParent() == null
          ? whole
          : of(whole.getParent()).resolve(whole.getFileName()).normalize();
    }
  }
}
