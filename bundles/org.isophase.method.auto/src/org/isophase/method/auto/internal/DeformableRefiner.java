package org.isophase.method.auto.internal;

import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;

/** Finds the deformation that is left after the best affine pose. */
final class DeformableRefiner implements Refiner {
  @Override
  public boolean serves(Model model) {
    return model == Model.DEFORMABLE;
  }

  @Override
  public double share() {
    return 0.7;
  }

  @Override
  public RegistrationResult refine(
      RegistrationRequest pair, Candidate winner, Evidence sofar, Runs runs, Monitor monitor)
      throws RegistrationException {
    return resume(pair.withInitial(winner.fixedToMoving()), sofar, runs, monitor);
  }

  /** Goes on from the request's initial transform, which may be a field already. */
  static RegistrationResult resume(
      RegistrationRequest pair, Evidence sofar, Runs runs, Monitor monitor)
      throws RegistrationException {
    return RegistrationResult.of(
        runs.run(runs.tools().intensity().method(), pair, monitor).field(), sofar);
  }
}
