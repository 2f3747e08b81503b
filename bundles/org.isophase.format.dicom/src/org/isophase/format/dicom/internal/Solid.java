package org.isophase.format.dicom.internal;

import java.util.List;

/**
 * A region of space, as a function that is positive inside it and passes through zero at its
 * surface.
 */
interface Solid {
  /** The value at a point in LPS. */
  double at(double[] point);

  /** Points that lie all round it, each chain as x, y, z, x, y, z and so on. */
  List<double[]> hull();
}
