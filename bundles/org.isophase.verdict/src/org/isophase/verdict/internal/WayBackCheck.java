package org.isophase.verdict.internal;

import org.isophase.api.Doubt;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.registration.search.Agreement;

/**
 * Do blocks of the moving scan find their way back? No method has seen them, and they cover what
 * has structure in that scan alone.
 */
public final class WayBackCheck implements Check {
  /** Twice what chance gives. The blocks of the other direction have had the stricter test. */
  private static final double ENOUGH = 0.2;

  /** So few blocks, as a small part of a wide moving scan holds, say nothing against a result. */
  private static final int FEW = 16;

  @Override
  public void examine(Claim claim, Findings findings) {
    if (claim.blocks().wantSupport()
        && claim.result().fixedToMoving() instanceof AffineTransform found
        && found.isInvertible()) {
      BlockScales back = BlockScales.of(claim.pair().reversed(), found.inverse(), claim.workers());
      Agreement blocks = back.agreement();
      findings.figure("agreeing on the way back", 100 * blocks.share(), "%");
      if (!back.confirmed() && blocks.blocks().size() >= FEW && blocks.leastShare() < ENOUGH) {
        findings.doubt(
            Doubt.of(
                "Regions of the fixed scan find their match, but those of the moving scan do not.",
                Remedy.of("look at the report, and check that both scans show the same thing")));
      }
    }
  }
}
