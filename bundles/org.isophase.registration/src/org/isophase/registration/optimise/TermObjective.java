package org.isophase.registration.optimise;

import org.isophase.image.AffineTransform;
import org.isophase.tensor.Workers;

/** One term of a {@link LinearObjective}. An instance serves one thread. */
interface TermObjective {
  Evaluation at(AffineTransform fixedToMoving, Workers workers);

  /** An estimate of the second derivatives at the last transform, row by row. */
  double[] curvature();
}
