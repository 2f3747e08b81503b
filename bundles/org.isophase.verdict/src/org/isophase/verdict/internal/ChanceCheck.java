package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.registration.search.EdgeMatch;

/**
 * Does the result stand above what a known mismatch scores? A search tries millions of poses, and
 * the best of them can please a few blocks by luck, but not the edges of the whole overlap.
 */
public final class ChanceCheck implements Check {
  /** The best pose of unrelated images stays below this; the calibration sets it. */
  static final double SIGNIFICANT = 6;

  /** A few spots cannot be significant by their number, but their edges can be this parallel. */
  private static final double PARALLEL = 0.5;

  /** The edges are compared on a level at most this wide, in pictures and in volumes. */
  private static final int[] WIDTHS = {160, 48};

  @Override
  public void examine(Claim claim, Findings findings) {
    BlockScales blocks = claim.blocks();
    if (!blocks.wantSupport()
        || !(claim.result().fixedToMoving() instanceof AffineTransform found)) {
      return;
    }
    EdgeMatch match = bestMatch(claim, found, SIGNIFICANT);
    findings.figure("significance", match.significance(), "");
    findings.figure("edge correlation", match.correlation(), "");
    if (!stands(match, SIGNIFICANT)) {
      findings.doubt(
          Doubt.of(
              "The edges of the scans match little better than those of unrelated ones can.",
              Remedy.of("look at the report, and check that both scans show the same thing")));
    }
  }

  /** The match of the edges under a transform, on the level that bears it out. */
  static EdgeMatch bestMatch(Claim claim, Transform fixedToMoving, double significant) {
    RegistrationRequest pair = claim.pair();
    double fine = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    EdgeMatch match = claim.edges(fixedToMoving, fine);
    if (stands(match, significant)) {
      return match;
    }
    // Noise, or a motion that the transform does not follow, may spoil the finer level.
    EdgeMatch coarse = claim.edges(fixedToMoving, Math.max(2 * fine, claim.blocks().spacing()));
    return stands(coarse, significant) || coarse.significance() > match.significance()
        ? coarse
        : match;
  }

  static boolean stands(EdgeMatch match, double significant) {
    return match.significance() >= significant
        || match.correlation() >= PARALLEL * significant / SIGNIFICANT;
  }
}
