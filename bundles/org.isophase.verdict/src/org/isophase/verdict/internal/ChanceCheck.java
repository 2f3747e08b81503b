package org.isophase.verdict.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.registration.search.EdgeMatch;

/**
 * Does the result stand above what a known mismatch scores? A search tries millions of poses, and
 * the best of them can please a few blocks by luck, but not the edges of the whole overlap.
 */
public final class ChanceCheck implements Check {
  /** The best pose of unrelated images stays below this; the calibration sets it. */
  private static final double SIGNIFICANT = 6;

  /** The sides of edges are wider than their directions, and so reach this much more by chance. */
  private static final double SIDES = 1.4;

  /** A few spots cannot be significant by their number, but their edges can be this parallel. */
  private static final double PARALLEL = 0.5;

  /** The edges are compared on a level at most this wide, in pictures and in volumes. */
  private static final int[] WIDTHS = {160, 48};

  /** The significance and the correlation of the edges under a transform. */
  record Support(double significance, double correlation) {
    /**
     * Looks at coarser levels until the support stands, since noise, or a motion that the transform
     * does not follow, may spoil a finer one.
     */
    static Support of(Claim claim, Transform fixedToMoving, double strictness) {
      RegistrationRequest pair = claim.pair();
      double spacing = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
      List<EdgeMatch> levels = new ArrayList<>();
      Support best = new Support(Double.NEGATIVE_INFINITY, 0);
      do {
        EdgeMatch match = claim.edges(fixedToMoving, spacing);
        levels.add(match);
        var support = new Support(EdgeMatch.significance(levels), match.correlation());
        if (!support.stands(strictness) && isBentPicture(fixedToMoving)) {
          double sides = Math.abs(claim.sides(fixedToMoving, spacing).significance()) / SIDES;
          support = new Support(Math.max(support.significance, sides), support.correlation);
        }
        best =
            support.stands(strictness) || support.significance > best.significance ? support : best;
        spacing *= 2;
      } while (!best.stands(strictness)
          && (levels.size() < 2 || spacing < 1.5 * claim.blocks().spacing()));
      return best;
    }

    /** What a smoothed field misses turns the edges of a picture, but leaves them on their side. */
    private static boolean isBentPicture(Transform fixedToMoving) {
      return fixedToMoving instanceof DisplacementField && fixedToMoving.dimension() == 2;
    }

    /** Whether it is beyond chance, with a factor on what chance can reach. */
    boolean stands(double strictness) {
      return significance >= strictness * SIGNIFICANT || correlation >= strictness * PARALLEL;
    }

    void report(Findings findings) {
      findings.figure("significance", significance, "");
      findings.figure("edge correlation", correlation, "");
    }
  }

  @Override
  public void examine(Claim claim, Findings findings) {
    if (!claim.blocks().wantSupport()
        || !(claim.result().fixedToMoving() instanceof AffineTransform found)) {
      return;
    }
    Support support = Support.of(claim, found, 1);
    support.report(findings);
    if (!support.stands(1)) {
      findings.doubt(
          Doubt.of(
              "The edges of the scans match little better than those of unrelated ones can.",
              Remedy.of("look at the report, and check that both scans show the same thing")));
    }
  }
}
