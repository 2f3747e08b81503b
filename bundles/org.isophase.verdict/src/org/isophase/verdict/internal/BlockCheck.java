package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.Plot;
import org.isophase.api.Remedy;
import org.isophase.image.Agreement;
import org.isophase.image.Vectors;

/** Do small regions all over the overlap each match best where the result puts them? */
public final class BlockCheck implements Check {
  @Override
  public void examine(Claim claim, Findings findings) {
    Agreement agreement = claim.blocks().agreement();
    int count = agreement.blocks().size();
    findings.figure("scale", claim.blocks().spacing(), claim.unit());
    findings.figure("blocks", count, "");
    findings.figure("agreeing", agreement.agreeing(), "");
    findings.plot(plot(agreement.blocks(), claim.unit()));
    if (claim.blocks().confirmed()) {
      return;
    }
    if (count < BlockScales.FEW_BLOCKS
        || agreement.share() > 0.9 && count < BlockScales.LEAST_COARSE_BLOCKS) {
      findings.doubt(
          Doubt.of(
              "The scans share too little structure to check the result.",
              Remedy.of(
                  "look at the report; check the masks, and that the scans cover the same"
                      + " region")));
    } else {
      findings.doubt(
          Doubt.of(
              "Only "
                  + agreement.agreeing()
                  + " of "
                  + count
                  + " regions match best where the result puts them.",
              Remedy.of("look at the report, and check that both scans show the same thing")
                  .or("allow more motion")
                  .with("model")
                  .or("give a rough pose")
                  .with("initial")));
    }
  }

  private static Plot plot(List<Agreement.Block> blocks, String unit) {
    double[] lengths = new double[blocks.size()];
    double[] shares = new double[blocks.size()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = Vectors.length(blocks.get(i).offset());
      shares[i] = 100.0 * (i + 1) / lengths.length;
    }
    Arrays.sort(lengths);
    return Plot.of(
            "How far each block's own best match lies",
            "distance (" + unit + ")",
            "blocks within it (%)")
        .withLine("blocks", lengths, shares);
  }
}
