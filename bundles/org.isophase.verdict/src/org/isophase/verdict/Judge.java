package org.isophase.verdict;

import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Verdict;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Workers;
import org.isophase.verdict.internal.BlockCheck;
import org.isophase.verdict.internal.DeformationCheck;

/** Passes the verdict on a result, in the same way whichever method found it. */
public final class Judge {
  private Judge() {}

  /**
   * Judges a result for a pair in two or three dimensions. The method's own doubts are kept.
   *
   * @param pair the scans as the method got them, with the widest model that was estimated
   * @param unit of lengths, for the reasons and the figures
   */
  public static Verdict judge(
      RegistrationRequest pair, RegistrationResult result, String unit, Workers workers) {
    List<Doubt> doubts = result.evidence().doubtValues();
    return result.fixedToMoving() instanceof DisplacementField field
        ? DeformationCheck.judge(pair, field, doubts, unit, workers)
        : BlockCheck.judge(pair, result.fixedToMoving(), doubts, unit, workers);
  }
}
