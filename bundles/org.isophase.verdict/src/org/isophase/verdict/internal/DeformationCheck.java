package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Workers;

/**
 * A supple field can make any two scans alike in the small. So the bulk of the motion, which it
 * cannot fake, must also pass on its own.
 */
public final class DeformationCheck implements Check {
  /** The field is smoothed over this share of the scans' width. */
  private static final double BULK = 0.08;

  @Override
  public void examine(Claim claim, Findings findings) {
    if (!(claim.result().fixedToMoving() instanceof DisplacementField field)) {
      return;
    }
    RegistrationRequest pair = claim.pair();
    Workers workers = claim.workers();
    double width = BULK * Math.min(pair.fixed().extent(), pair.moving().extent());
    if (findings.isClean()
        && !BlockScales.of(
                pair, field.smoothed(width / field.grid().meanSpacing(), workers), workers)
            .confirmed()) {
      findings.doubt(
          Doubt.of(
              "The scans match only through a deformation's small details, as unrelated ones"
                  + " would.",
              Remedy.of(
                  "check that both show the same thing, and look at the warped grid in the"
                      + " report")));
    }
    if (!(field.leastJacobian(workers) > 0)) {
      findings.doubt(
          Doubt.of(
              "The deformation folds, so it has no inverse.",
              Remedy.of("choose a stiffer setting of the method")
                  .or("register")
                  .with("method", "auto")));
    }
  }
}
