package org.isophase.registration.model;

import org.isophase.image.Grid;
import org.osgi.annotation.versioning.ConsumerType;

/** The cost of a field's shape, with the solver that suits it. {@link Regularisers} makes them. */
@ConsumerType
public interface Regulariser {
  /**
   * Begins a fit.
   *
   * @param scan the fixed scan's grid
   * @param stiffness a factor on the cost
   */
  FieldEstimate begin(Grid scan, double stiffness);
}
