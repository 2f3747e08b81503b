package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.registration.search.Edges;
import org.isophase.tensor.Workers;

/**
 * Does the result stand above what a known mismatch scores? A search tries millions of poses, and
 * the best of them can please a few blocks by luck, but not the edges of the whole overlap.
 */
public final class ChanceCheck implements Check {
  /** The best pose of unrelated images stays below this; the calibration sets it. */
  private static final double SIGNIFICANT = 6;

  /** A few spots cannot be significant by their number, but their edges can be this parallel. */
  private static final double PARALLEL = 0.5;

  /** The edges are compared on a level at most this wide, in pictures and in volumes. */
  private static final int[] WIDTHS = {160, 48};

  @Override
  public void examine(Claim claim, Findings findings) {
    BlockScales blocks = claim.blocks();
    if (!blocks.wantSupport()) {
      return;
    }
    RegistrationRequest pair = claim.pair();
    double fine = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    EdgeMatch match = match(claim, fine);
    if (!stands(match)) {
      // Noise, or a motion that the model cannot follow, may spoil the finer level.
      EdgeMatch coarse = match(claim, Math.max(2 * fine, blocks.spacing()));
      match = stands(coarse) || coarse.significance() > match.significance() ? coarse : match;
    }
    findings.figure("significance", match.significance(), "");
    findings.figure("edge correlation", match.correlation(), "");
    if (!stands(match)) {
      findings.doubt(
          Doubt.of(
              "The edges of the scans match little better than those of unrelated ones can.",
              Remedy.of("look at the report, and check that both scans show the same thing")));
    }
  }

  private static boolean stands(EdgeMatch match) {
    return match.significance() >= SIGNIFICANT || match.correlation() >= PARALLEL;
  }

  private static EdgeMatch match(Claim claim, double spacing) {
    Workers workers = claim.workers();
    return EdgeMatch.of(
        Edges.of(claim.pair().fixed().pyramid().isotropic(spacing, workers), workers),
        claim.pair().movingLevel(spacing, workers),
        claim.result().fixedToMoving(),
        workers);
  }
}
