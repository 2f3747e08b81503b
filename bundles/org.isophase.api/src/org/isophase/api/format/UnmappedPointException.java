package org.isophase.api.format;

import java.util.Arrays;

/** A {@link PointMapping} has no value at a point. That is the transform's fault, and no file's. */
public final class UnmappedPointException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** For a point in the transform's coordinates. */
  public UnmappedPointException(double[] point) {
    super("The transform has no inverse at " + Arrays.toString(point));
  }
}
