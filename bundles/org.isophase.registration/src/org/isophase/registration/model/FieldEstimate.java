package org.isophase.registration.model;

import org.isophase.registration.metric.Cells;
import org.isophase.registration.metric.Forces;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/** A field under a {@link Regulariser}, as far as one fit has found it. */
@ConsumerType
public interface FieldEstimate {
  /** Moves to the cells of the next level. */
  void enter(Cells cells, Workers workers);

  /** Takes one Gauss-Newton step, which balances forces on those cells against the regulariser. */
  void step(Forces forces, Workers workers);

  /** The deformation so far. */
  MidpointField deformation();

  /** x */
  default void follow(Forces forces, Workers workers) {
    enter(forces.cells(), workers);
    step(forces, workers);
  }
}
