package org.isophase.api;

import java.util.Locale;

/** A family of transforms. Each contains the ones before it. */
public enum Model {
  /** A shift. */
  TRANSLATION,
  /** A rotation and a shift. */
  RIGID,
  /** A rigid motion and one scale. */
  SIMILARITY,
  /** Any linear map and a shift. */
  AFFINE,
  /** A smooth displacement of each point. */
  DEFORMABLE;

  /** The name in lower case, as the command line and {@code result.json} spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
