package org.isophase.registration.metric;

import org.osgi.annotation.versioning.ConsumerType;

/** A metric over all voxels of some {@link Cells}. An instance serves one caller at a time. */
@ConsumerType
public interface DenseCost {
  /**
   * Compares two images, and finds the forces on a step that draws them apart by equal and opposite
   * halves. The result holds until the next call.
   *
   * @param fixed a value or NaN for each of the cells' voxels
   */
  Forces compare(float[] fixed, float[] moving);
}
