package org.isophase.registration.model;

import org.isophase.image.Grid;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/** A field under a {@link Regulariser}, as far as one fit has found it. */
@ConsumerType
public interface FieldEstimate {
  /** Moves to the nodes of the next level, which have the scan's axes. */
  void enter(Grid nodes, Workers workers);

  /**
   * Takes one step under the forces on the present field.
   *
   * @param misfit the share of the images' variance that the present field leaves unexplained
   */
  void step(Forces forces, double misfit, Workers workers);

  /** The steps that the finest level is worth, however many voxels each of them compares. */
  default int finalSteps() {
    return 4;
  }

  /** The steps so far along each axis, in node spacings. The arrays never change afterwards. */
  float[][] steps();
}
