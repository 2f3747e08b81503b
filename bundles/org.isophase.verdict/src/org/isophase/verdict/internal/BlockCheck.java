package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Plot;
import org.isophase.api.Remedy;
import org.isophase.image.Vectors;
import org.isophase.registration.search.Agreement;

/** Do small regions all over the overlap each match best where the result puts them? */
public final class BlockCheck implements Check {
  /** If this share agrees and still does not confirm, it is on a coarse level, or of few blocks. */
  private static final double MOST = 0.5;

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
        || agreement.share() >= MOST && count < BlockScales.LEAST_COARSE_BLOCKS) {
      findings.doubt(
          Doubt.of(
              "The scans share too little structure to check the result.",
              Remedy.of(
                  "look at the report; check the masks, and that the scans cover the same"
                      + " region")));
      return;
    }
    Remedy look = Remedy.of("look at the report, and check that both scans show the same thing");
    if (claim.pair().model().compareTo(Model.AFFINE) < 0) {
      look = look.or("allow more motion").with("model", Model.AFFINE.toString());
    }
    findings.doubt(
        Doubt.of(
            agreement.share() >= MOST
                ? "The scans match in outline, but their finer detail does not."
                : "Only "
                    + agreement.agreeing()
                    + " of "
                    + count
                    + " regions match best where the result puts them.",
            claim.wasSearched()
                ? look.or("give a rough pose").with("initial")
                : look.or("search all poses").with("method", "auto")));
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
