package org.isophase.registration.model;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A cost at each node of a field, as a function of s = Σ (∂ⱼuᵢ)², the squared size of its gradient.
 * It is in the units of a metric's {@linkplain org.isophase.registration.metric.Cost cost}.
 */
@ConsumerType
public interface Penalty {
  /** The cost. */
  double cost(double squaredGradient);

  /** Its derivative by s, which is positive and does not grow with s. */
  double derivative(double squaredGradient);
}
