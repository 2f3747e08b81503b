package org.isophase.verdict.internal;

import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.api.Uncertainty;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Jacobian;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * A field can be right nearly everywhere and far off in one place. This maps its uncertainty, and
 * names the regions that it has crushed or torn, and the wide ones where it is a guess.
 */
public final class LocalFailureCheck implements Check {
  /** A heart's or a brain's ventricle can change its volume tenfold, and no tissue by more. */
  private static final double LEAST_VOLUME = 0.1;

  /** The share of a picture's and of a volume's tissue from which a crushed region counts. */
  private static final double[] CRUSHED_SHARE = {0.01, 0.005};

  /** Nine errors in ten lie within this many times their root mean square. */
  private static final double NINE_IN_TEN = 1.5;

  /** A field is a guess where it may be off by this many voxels, and this share of the width. */
  private static final double GUESS_IN_VOXELS = 4;

  private static final double GUESS_IN_WIDTHS = 0.02;

  /**
   * Fits of two brains disagree a little all over, so a region must exceed the median by this
   * factor.
   */
  private static final double STANDS_OUT = 2.5;

  /**
   * Fits may disagree in blank fat while every edge is in place. That is a doubt only if this share
   * of the tissue is disputed and has edges.
   */
  private static final double AT_EDGES = 0.006;

  /** The share of the tissue from which such a region is wide. */
  private static final double WIDE_SHARE = 0.02;

  /** A rival is evidence of an error and not only of ignorance, so a smaller region counts. */
  private static final double DISPUTED_SHARE = 0.01;

  private final Posterior posterior;
  private final ScalarImage errors;
  private final Patch crushed;

  /** Measures a claim's field. */
  public LocalFailureCheck(Claim claim, DisplacementField field) {
    posterior = new Posterior(claim.pair(), field, claim.workers());
    float[] own = posterior.variance();
    float[] missed =
        Disagreement.variance(
            field, claim.result().evidence().rivals(), posterior.fit(), claim.workers());
    errors =
        ScalarImage.of(
            posterior.tissue().grid(), i -> (float) (NINE_IN_TEN * Math.sqrt(own[i] + missed[i])));
    crushed = crushed(field, posterior.tissue(), claim.workers());
  }

  @Override
  public void examine(Claim claim, Findings findings) {
    RegistrationRequest pair = claim.pair();
    List<DisplacementField> rivals = claim.result().evidence().rivals();
    Mask tissue = posterior.tissue();
    float[] own = posterior.variance();
    float[] distances = errors.values();
    Uncertainty map = Uncertainty.of(errors, tissue);
    boolean alike = posterior.areAlike() && !claim.hasTwoBodies();
    findings.uncertainty(
        findings.isClean() && alike && !rivals.isEmpty() ? map : map.withoutBound());

    double guess =
        Math.max(GUESS_IN_VOXELS * pair.finestSpacing(), GUESS_IN_WIDTHS * pair.fixed().extent());
    double dispute = Math.max(guess, STANDS_OUT * map.quantile(0.5));

    Patch guessed = Patch.largest(tissue, cell -> NINE_IN_TEN * Math.sqrt(own[cell]) > guess);
    Patch disputed = Patch.largest(tissue, cell -> distances[cell] > dispute);
    double atEdges = posterior.shareAtEdges(cell -> distances[cell] > dispute);
    findings.figure("disputed edges", 100 * atEdges, "%");
    findings.figure("shared edges", 100 * posterior.sharedEdges(), "%");
    findings.figure("largest crushed region", 100 * crushed.share(), "%");
    findings.figure("largest uncertain region", 100 * guessed.share(), "%");
    findings.figure("largest disputed region", 100 * disputed.share(), "%");
    // If the whole is in doubt, its parts are beside the point.
    if (!findings.isClean()) {
      return;
    }
    if (crushed.share() > CRUSHED_SHARE[pair.dimension() - 2]) {
      findings.doubt(
          Doubt.of(
                  "The deformation crushes or stretches "
                      + crushed.describe(findings.unit())
                      + ", more than tenfold in volume.",
                  Remedy.of(
                          "look there in the report; if only one scan shows that part, mask it out")
                      .with("fixed-mask"))
              .at(crushed.centre()));
    }
    Remedy measure = Remedy.of("measure only where the map of the uncertainty is low");
    if (guessed.share() > WIDE_SHARE) {
      findings.doubt(
          Doubt.of("The scans share too little in " + offBy(guessed, guess, findings), measure)
              .at(guessed.centre()));
    } else if (disputed.share() > DISPUTED_SHARE) {
      String finding = "Two fits disagree in " + offBy(disputed, dispute, findings);
      if (alike && atEdges > AT_EDGES) {
        findings.doubt(
            Doubt.of(finding, measure.or("guide the deformation").with("guide-points"))
                .at(disputed.centre()));
      } else {
        findings.note(finding);
      }
    }
  }

  private static Patch crushed(DisplacementField field, Mask tissue, Workers workers) {
    float[] volumes =
        Jacobian.determinants(
                field.withLinear(AffineTransform.identity(field.dimension())),
                tissue.grid(),
                workers)
            .values();
    return Patch.largest(
        tissue, cell -> volumes[cell] < LEAST_VOLUME || volumes[cell] > 1 / LEAST_VOLUME);
  }

  private static String offBy(Patch region, double distance, Findings findings) {
    return region.describe(findings.unit())
        + ", where the deformation may be off by more than "
        + findings.length(distance)
        + ".";
  }
}
