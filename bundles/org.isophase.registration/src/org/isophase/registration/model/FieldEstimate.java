package org.isophase.registration.model;

import org.isophase.image.Grid;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/** A field under a {@link Regulariser}, as far as one fit has found it. */
@ConsumerType
public interface FieldEstimate {
  /** Moves to the nodes of the next level, which have the scan's axes. */
  void enter(Grid nodes, Workers workers);

  /** Takes one Gauss-Newton step, which balances forces on those nodes against the regulariser. */
  void step(Forces forces, Workers workers);

  /** The steps so far along each axis, in node spacings. The arrays never change afterwards. */
  float[][] steps();
}
