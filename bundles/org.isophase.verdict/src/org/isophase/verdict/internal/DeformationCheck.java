package org.isophase.verdict.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Workers;

/**
 * A supple field can make any two scans alike in the small. So the bulk of the motion, which it
 * cannot fake, must also pass on its own.
 */
public final class DeformationCheck {
  /** The field is smoothed over this share of the scans' width. */
  private static final double BULK = 0.08;

  private DeformationCheck() {}

  /** Judges a field. */
  public static Verdict judge(
      RegistrationRequest pair,
      DisplacementField field,
      List<Doubt> doubts,
      String unit,
      Workers workers) {
    Verdict fine = BlockCheck.judge(pair, field, doubts, unit, workers);
    List<Doubt> reasons = new ArrayList<>(fine.doubts());
    double width = BULK * Math.min(pair.fixed().extent(), pair.moving().extent());
    if (fine.isAligned()
        && !BlockCheck.isConfirmed(
            pair, field.smoothed(width / field.grid().meanSpacing(), workers), workers)) {
      reasons.add(
          Doubt.of(
              "The scans match only through a deformation's small details, as unrelated ones"
                  + " would.",
              Remedy.of(
                  "check that both show the same thing, and look at the warped grid in the"
                      + " report")));
    }
    if (!(field.leastJacobian(workers) > 0)) {
      reasons.add(
          Doubt.of(
              "The deformation folds, so it has no inverse.",
              Remedy.of("choose a stiffer setting of the method")
                  .or("register")
                  .with("method", "auto")));
    }
    return Verdict.of(reasons, fine.evidence());
  }
}
