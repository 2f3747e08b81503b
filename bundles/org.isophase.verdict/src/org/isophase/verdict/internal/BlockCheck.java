package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Plot;
import org.isophase.api.Remedy;
import org.isophase.image.Vectors;
import org.isophase.registration.search.Agreement;

/**
 * Do small regions all over the overlap each match best where the result puts them, or do they
 * point elsewhere together, as after a near miss?
 *
 * @param voxel the finest spacing that both scans resolve
 * @param searched whether all poses were searched, so that advising a search would be idle
 */
public record BlockCheck(BlockScales blocks, Model model, double voxel, boolean searched) {
  /** If this share agrees and still does not confirm, it is on a coarse level, or of few blocks. */
  private static final double MOST = 0.5;

  /** The misfit reads a little low, so this refuses a miss of one voxel. */
  private static final double TOLERANCE_IN_VOXELS = 0.7;

  /** Blocks on a coarse level cannot place their peaks more finely than this share of it. */
  private static final double TOLERANCE_IN_SCALES = 0.4;

  /** Adds the blocks' figures, and any doubt. */
  public void examine(Findings findings) {
    Agreement agreement = blocks.agreement();
    findings.figure("scale", blocks.spacing(), findings.unit());
    findings.figure("blocks", agreement.blocks().size(), "");
    findings.figure("agreeing", agreement.agreeing(), "");
    findings.plot(plot(agreement.blocks(), findings.unit()));
    if (blocks.confirmed()) {
      measureMisfit(findings);
    } else {
      explainDisagreement(findings);
    }
  }

  private void measureMisfit(Findings findings) {
    Misfit misfit = Misfit.of(blocks.agreement().blocks(), blocks.spacing());
    findings.figure("misfit", misfit.size(), findings.unit());
    // The wider models serve for unlike or curved anatomy. Its best linear fit is only defined as
    // closely as the blocks follow one.
    double tolerance =
        model.compareTo(Model.AFFINE) < 0
            ? TOLERANCE_IN_VOXELS * voxel
            : blocks.wide()
                ? blocks.spacing()
                : Math.hypot(TOLERANCE_IN_VOXELS * blocks.spacing(), misfit.scatter());
    if (misfit.size() <= Math.max(tolerance, TOLERANCE_IN_SCALES * blocks.spacing())) {
      return;
    }
    Model wider =
        model == Model.TRANSLATION
            ? Model.RIGID
            : model == Model.AFFINE ? Model.DEFORMABLE : Model.AFFINE;
    Remedy widen =
        model == Model.DEFORMABLE
            ? Remedy.of("look at the report for the place where the scans differ")
            : Remedy.of("allow more motion").with("model", wider.toString());
    findings.doubt(
        Doubt.of(
            "The result is close, but about " + findings.length(misfit.size()) + " off.",
            searched ? widen : Remedy.of("refine it").with("method", "auto").or(widen)));
  }

  private void explainDisagreement(Findings findings) {
    Agreement agreement = blocks.agreement();
    int count = agreement.blocks().size();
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
    if (model.compareTo(Model.AFFINE) < 0) {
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
            searched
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
