package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.registration.search.Poses;
import org.isophase.registration.search.WideShapes;
import org.isophase.tensor.Workers;

/**
 * Is the pose of a deformation right? A flexible field can make any two scans alike in the small.
 * So they must also match under the bulk of the motion, which it cannot fake, or as they were
 * given.
 */
public final class DeformationCheck implements Check {
  /** The field is smoothed over these shares of the scans' width, until one bears it out. */
  private static final double[] BULKS = {0.16, 0.08, 0.04};

  /**
   * The freer the smoothed field, the more chance explains: a factor on each one's threshold, for
   * pictures and for volumes. A volume's freedom grows with the cube.
   */
  private static final double[][] STRICTNESS = {{1, 1.35, 2}, {1.35, 3, 5.5}};

  /**
   * The smoothing and the factor, for pictures and for volumes, if the scans match as given, so
   * that only the deformation is in question.
   */
  private static final double[][] AS_GIVEN = {{0.08, 0.7}, {0.04, 0.75}};

  /** The start speaks for a field whose linear part is within this share of the width of it. */
  private static final double NEAR = 0.12;

  @Override
  public void examine(Claim claim, Findings findings) {
    if (!(claim.result().fixedToMoving() instanceof DisplacementField field)) {
      return;
    }
    Workers workers = claim.workers();
    if (findings.isClean()) {
      examinePose(claim, field, findings);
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

  private static void examinePose(Claim claim, DisplacementField field, Findings findings) {
    boolean asGiven = matchAsGiven(claim, findings);
    double[] lenient = AS_GIVEN[field.dimension() - 2];
    if (asGiven && bearsOut(claim, field, lenient[0], lenient[1], findings)) {
      return;
    }
    for (int i = 0; i < BULKS.length; i++) {
      if (bearsOut(claim, field, BULKS[i], STRICTNESS[field.dimension() - 2][i], findings)) {
        return;
      }
    }
    findings.doubt(
        asGiven
            ? Doubt.of(
                "The pose is right, but the deformation brings few edges together.",
                Remedy.of("look at the report").or("guide the deformation").with("guide-points"))
            : Doubt.of(
                "The scans match only through a deformation's small details, as unrelated ones"
                    + " would.",
                Remedy.of(
                    "check that both show the same thing, and look at the warped grid in the"
                        + " report")));
  }

  /** Whether the scans match beyond chance under the field, smoothed over a share of the width. */
  private static boolean bearsOut(
      Claim claim, DisplacementField field, double bulk, double strictness, Findings findings) {
    RegistrationRequest pair = claim.pair();
    double width = Math.min(pair.fixed().extent(), pair.moving().extent() / pair.magnification());
    double sigma = bulk * width / field.grid().meanSpacing();
    var support =
        ChanceCheck.Support.of(claim, Filters.gaussian(field, sigma, claim.workers()), strictness);
    if (support.stands(strictness)) {
      support.report(findings);
    }
    return support.stands(strictness);
  }

  /** Frames of an ultrasound share only their wide shapes, which are too few to be significant. */
  private static boolean matchAsGiven(Claim claim, Findings findings) {
    RegistrationRequest pair = claim.pair();
    if (Poses.apart(pair, pair.initial(), claim.initial()) > NEAR) {
      return false;
    }
    var shapes = WideShapes.of(pair, claim.initial(), claim.workers());
    findings.figure("correlation as given", shapes.correlation(), "");
    findings.figure("significance as given", shapes.significance(), "");
    return shapes.match();
  }
}
