package org.isophase.registration.metric;

import java.util.Optional;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/** A metric over all voxels of a fixed image, as a deformation needs it. It serves one fit. */
@ConsumerType
public interface DenseCost {
  /**
   * Compares the fixed image with a moving value, or NaN, for each of its voxels.
   *
   * @return the cost, on the scale of a {@link Cost}
   */
  double compare(float[] moving, Workers workers);

  /**
   * Writes for one row of the last comparison the first and about the second derivative, by each
   * moving value, of the sum of the voxels' costs. Threads call it for different rows at once. What
   * is written where either image is NaN is ignored.
   */
  void differentiate(float[] moving, int row, float[] first, float[] second);

  /** How surely each place of the last comparison matches, from 0 to 1, if the metric can tell. */
  default Optional<ScalarImage> matches() {
    return Optional.empty();
  }
}
