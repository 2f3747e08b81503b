package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.api.Uncertainty;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Jacobian;
import org.isophase.image.Mask;

/**
 * A field can be right nearly everywhere and far off in one place. This maps its uncertainty, and
 * names the regions that it has crushed or torn, and the wide ones where it is a guess.
 */
public final class LocalFailureCheck implements Check {
  /** No tissue shrinks to less than this share of its volume, or grows by more than its inverse. */
  private static final double LEAST_VOLUME = 0.2;

  /**
   * The share of the tissue from which a crushed region counts: two people differ in small ones.
   */
  private static final double CRUSHED_SHARE = 0.005;

  /** A field is a guess where it may be off by this many voxels, and this share of the width. */
  private static final double GUESS_IN_VOXELS = 4;

  private static final double GUESS_IN_WIDTHS = 0.02;

  /** The share of the tissue from which such a region is wide. */
  private static final double WIDE_SHARE = 0.02;

  @Override
  public void examine(Claim claim, Findings findings) {
    if (!(claim.result().fixedToMoving() instanceof DisplacementField field)) {
      return;
    }
    RegistrationRequest pair = claim.pair();
    var posterior = new Posterior(pair, field, claim.workers());
    Uncertainty uncertainty = posterior.uncertainty();
    findings.uncertainty(uncertainty);
    Mask tissue = posterior.tissue();

    float[] volumes =
        Jacobian.determinants(
                field.withLinear(AffineTransform.identity(field.dimension())),
                tissue.grid(),
                claim.workers())
            .values();
    Patch crushed =
        Patch.largest(
            tissue, cell -> volumes[cell] < LEAST_VOLUME || volumes[cell] > 1 / LEAST_VOLUME);
    double guess =
        Math.max(GUESS_IN_VOXELS * pair.finestSpacing(), GUESS_IN_WIDTHS * pair.fixed().extent());
    float[] distances = uncertainty.map().values();
    Patch guessed = Patch.largest(tissue, cell -> distances[cell] > guess);

    findings.figure("largest crushed region", 100 * crushed.share(), "%");
    findings.figure("largest uncertain region", 100 * guessed.share(), "%");
    // If the whole is in doubt, its parts are beside the point.
    if (!findings.isClean()) {
      return;
    }
    if (crushed.share() > CRUSHED_SHARE) {
      findings.doubt(
          Doubt.of(
                  "The deformation crushes or stretches "
                      + crushed.describe(findings.unit())
                      + " more than fivefold in volume.",
                  Remedy.of(
                          "look there in the report; if only one scan shows that part, mask it out")
                      .with("fixed-mask"))
              .at(crushed.centre()));
    }
    if (guessed.share() > WIDE_SHARE) {
      findings.doubt(
          Doubt.of(
                  "The scans share too little in "
                      + guessed.describe(findings.unit())
                      + ", where the deformation may be off by more than "
                      + findings.length(guess)
                      + ".",
                  Remedy.of("measure only where the map of the uncertainty is low"))
              .at(guessed.centre()));
    }
  }
}
