package org.isophase.verdict.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;

/** Could a specimen be so stretched? Blocks would still agree in a slab that was squashed flat. */
public final class StretchCheck implements Check {
  /** Neither another body nor a shrunken section is twice as long one way as another. */
  private static final double GREATEST_RATIO = 2;

  @Override
  public void examine(Claim claim, Findings findings) {
    if (claim.result().fixedToMoving() instanceof AffineTransform found
        && claim.pair().model() == Model.AFFINE) {
      int n = found.dimension();
      double ratio =
          NormOps_DDRM.conditionP2(
              DMatrixRMaj.wrap(n, n, found.then(claim.initial().inverse()).linear()));
      if (!(ratio <= GREATEST_RATIO)) {
        findings.doubt(
            Doubt.of(
                "The result stretches one direction more than twice as much as another.",
                Remedy.of("check the voxel sizes of both scans")
                    .or("allow less motion")
                    .with("model", Model.SIMILARITY.toString())));
      }
    }
  }
}
