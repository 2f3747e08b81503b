package org.isophase.image.internal.resample;

/**
 * Interpolates at continuous source indices. A reader holds scratch space, so it serves one thread.
 */
public interface PointReader {
  /** The value at the point whose coordinates start at {@code at}. */
  double read(double[] indices, int at);
}
