package org.isophase.method.auto.internal;

import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;

/** Takes the winning pose to the full precision of a model. */
interface Refiner {
  /** Whether it estimates this model. */
  boolean serves(Model model);

  /** Its share of the time of a usual registration, the search being the rest. */
  double share();

  /**
   * Returns the final result.
   *
   * @param pair the prepared scans, with the model that the user asked for
   * @param sofar the evidence of the search, which the result keeps
   */
  RegistrationResult refine(
      RegistrationRequest pair, Candidate winner, Evidence sofar, Runs runs, Monitor monitor)
      throws RegistrationException;
}
