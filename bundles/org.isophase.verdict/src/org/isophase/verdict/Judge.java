package org.isophase.verdict;

import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Verdict;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Workers;
import org.isophase.verdict.internal.ChanceCheck;
import org.isophase.verdict.internal.Check;
import org.isophase.verdict.internal.Claim;
import org.isophase.verdict.internal.DeformationCheck;
import org.isophase.verdict.internal.Findings;
import org.isophase.verdict.internal.HalfTurnCheck;
import org.isophase.verdict.internal.LocalFailureCheck;
import org.isophase.verdict.internal.ResidualCheck;
import org.isophase.verdict.internal.StretchCheck;

/** Passes the verdict on a result, in the same way whichever method found it. */
public final class Judge {
  /** The checks after that of the blocks, in the order in which their doubts are shown. */
  private static final List<Check> CHECKS =
      List.of(new ChanceCheck(), new HalfTurnCheck(), new StretchCheck(), new DeformationCheck());

  private Judge() {}

  /**
   * Judges a result for a pair in two or three dimensions. The method's own doubts are kept.
   *
   * @param pair the scans as the method got them, with the widest model that was estimated
   * @param unit of lengths, for the reasons and the figures
   */
  public static Verdict judge(
      RegistrationRequest pair, RegistrationResult result, String unit, Workers workers) {
    return judge(pair, result, false, unit, workers);
  }

  /**
   * The same for a caller who knows whether the scans show different individuals. Where the anatomy
   * of two bodies still differs, the verdict has a note and no doubt.
   */
  public static Verdict judge(
      RegistrationRequest pair,
      RegistrationResult result,
      boolean twoBodies,
      String unit,
      Workers workers) {
    var claim = new Claim(pair, result, twoBodies, workers);
    var findings = new Findings(unit);
    result.evidence().doubtValues().forEach(findings::doubt);
    claim.blockCheck().examine(findings);
    CHECKS.forEach(check -> check.examine(claim, findings));
    if (result.fixedToMoving() instanceof DisplacementField field) {
      // These two measure as they are made, which needs no findings and so runs side by side.
      workers
          .<Check>map(
              2,
              i -> i == 0 ? new ResidualCheck(claim, field) : new LocalFailureCheck(claim, field))
          .forEach(check -> check.examine(claim, findings));
    }
    return findings.verdict();
  }
}
