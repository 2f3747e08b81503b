package org.isophase.registration.optimise;

import org.isophase.image.Grid;

/** Reads an image and its gradient at many points. Threads may share it. */
interface SlopeReader {
  Grid grid();

  /**
   * Writes for each of some points the value, or NaN, and its three derivatives.
   *
   * @param offsets three coordinates for each point
   * @param toIndex the rows of the 3×4 matrix that takes an offset, with a 1 appended, to an index
   */
  void read(float[] offsets, int from, int to, float[] toIndex, float[] values, float[] slopes);
}
