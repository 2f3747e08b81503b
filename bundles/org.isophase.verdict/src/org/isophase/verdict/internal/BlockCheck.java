package org.isophase.verdict.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.image.Agreement;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Passes the verdict: blocks must agree with the transform at some scale, and must not point
 * elsewhere together.
 */
public final class BlockCheck {
  private static final double ENOUGH = 0.5;

  /** At a coarse scale little but the outline is left, which fits in several poses. */
  private static final double ENOUGH_IF_COARSE = 0.6;

  /** Fewer blocks would not show a small turn. */
  private static final int LEAST_COARSE_BLOCKS = 16;

  /**
   * Two sharp scans that are aligned, even of two people, keep this much agreement one scale finer.
   */
  private static final double SUPPORT = 0.25;

  /**
   * A small mask leaves few blocks, but also takes away the outline that could flatter a wrong
   * pose.
   */
  private static final int SPARSE_BLOCKS = 40;

  private static final double ENOUGH_IF_SPARSE = 0.35;
  private static final double TOLERANCE_IN_VOXELS = 0.7;
  private static final double TOLERANCE_IN_SCALES = 0.4;
  private static final int FEW_BLOCKS = 5;

  private record Scale(double spacing, Agreement blocks) {}

  private BlockCheck() {}

  /**
   * Judges a transform of a model for a pair in two or three dimensions. A method's own doubts are
   * kept.
   */
  public static Verdict judge(
      RegistrationRequest pair,
      Transform fixedToMoving,
      List<Doubt> doubts,
      String unit,
      Workers workers) {
    List<Scale> scales = new ArrayList<>();
    boolean confirmed = climb(pair, fixedToMoving, scales, workers);
    Scale shown =
        confirmed
            ? scales.getLast()
            : Collections.max(
                scales,
                Comparator.comparingDouble(
                    scale -> scale.blocks.agreeing() + scale.blocks.blocks().size() / 1e3));
    Evidence check = evidence(shown, unit);
    List<Doubt> reasons = new ArrayList<>();
    if (confirmed) {
      double misfit = Misfit.of(shown.blocks.blocks(), shown.spacing);
      check = check.withFigure("misfit", misfit, unit);
      // The wider models serve for unlike anatomy, on whose best linear fit two measures never
      // quite agree.
      double tolerance =
          TOLERANCE_IN_VOXELS
              * (pair.model().compareTo(Model.AFFINE) >= 0 ? shown.spacing : pair.finestSpacing());
      if (misfit > Math.max(tolerance, TOLERANCE_IN_SCALES * shown.spacing)) {
        reasons.add(
            Doubt.of(
                "The result is close, but about "
                    + new BigDecimal(misfit, new MathContext(2)).toPlainString()
                    + " "
                    + unit
                    + " off.",
                nearMissAdvice(pair.model())));
      }
    } else if (shown.blocks.blocks().size() < FEW_BLOCKS
        || shown.blocks.share() > 0.9 && shown.blocks.blocks().size() < LEAST_COARSE_BLOCKS) {
      reasons.add(
          Doubt.of(
              "The scans share too little structure to check the result.",
              Remedy.of(
                  "look at the report; check the masks, and that the scans cover the same"
                      + " region")));
    } else {
      reasons.add(
          Doubt.of(
              "Only "
                  + shown.blocks.agreeing()
                  + " of "
                  + shown.blocks.blocks().size()
                  + " regions match best where the result puts them.",
              Remedy.of("look at the report, and check that both scans show the same thing")
                  .or("allow more motion")
                  .with("model")
                  .or("give a rough pose")
                  .with("initial")));
    }
    reasons.addAll(doubts);
    return Verdict.of(reasons, check);
  }

  /** Whether blocks agree with a transform at some scale, however precisely. */
  static boolean isConfirmed(RegistrationRequest pair, Transform fixedToMoving, Workers workers) {
    return climb(pair, fixedToMoving, new ArrayList<>(), workers);
  }

  /** Adds coarser and coarser scales until one confirms the transform, and says whether one did. */
  private static boolean climb(
      RegistrationRequest pair, Transform fixedToMoving, List<Scale> scales, Workers workers) {
    int across = pair.dimension() == 2 ? 30 : 14;
    for (double spacing = pair.finestSpacing();
        scales.isEmpty() || spacing <= pair.spacingFor(across);
        spacing *= 2) {
      boolean coarse = !scales.isEmpty() && spacing > pair.spacingFor(2.6 * across);
      ScalarImage fixed =
          coarse
              ? Sharpness.calm(pair.fixed(), spacing, workers)
              : pair.fixed().pyramid().nearest(spacing, workers);
      ScalarImage moving =
          coarse
              ? Sharpness.calm(pair.moving(), spacing, workers)
              : pair.moving().pyramid().nearest(spacing, workers);
      scales.add(new Scale(spacing, Agreement.of(fixed, moving, fixedToMoving, workers)));
      if (confirms(scales, coarse, pair, workers)) {
        return true;
      }
    }
    return false;
  }

  private static boolean confirms(
      List<Scale> scales, boolean coarse, RegistrationRequest pair, Workers workers) {
    Agreement blocks = scales.getLast().blocks;
    double last = scales.getLast().spacing;
    boolean sparse =
        blocks.blocks().size() < SPARSE_BLOCKS
            && Stream.of(pair.fixed(), pair.moving())
                .anyMatch(scan -> scan.pyramid().nearest(last, workers).hasGaps());
    if (!coarse) {
      return blocks.leastShare() >= (sparse ? ENOUGH_IF_SPARSE : ENOUGH);
    }
    Scale finer = scales.get(scales.size() - 2);
    return blocks.leastShare() >= ENOUGH_IF_COARSE
        && blocks.blocks().size() >= (sparse ? FEW_BLOCKS : LEAST_COARSE_BLOCKS)
        && (finer.blocks.leastShare() >= SUPPORT
            || !Sharpness.resolves(pair.fixed(), finer.spacing, workers)
            || !Sharpness.resolves(pair.moving(), finer.spacing, workers));
  }

  private static Remedy nearMissAdvice(Model model) {
    Remedy refine = Remedy.of("refine it").with("method", "auto");
    Model wider =
        model == Model.TRANSLATION
            ? Model.RIGID
            : model == Model.AFFINE ? Model.DEFORMABLE : Model.AFFINE;
    return model == Model.DEFORMABLE
        ? refine
        : refine.or("allow more").with("model", wider.toString());
  }

  private static Evidence evidence(Scale scale, String unit) {
    List<Agreement.Block> blocks = scale.blocks.blocks();
    double[] lengths = new double[blocks.size()];
    double[] shares = new double[blocks.size()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = Vectors.length(blocks.get(i).offset());
      shares[i] = 100.0 * (i + 1) / lengths.length;
    }
    Arrays.sort(lengths);
    return Evidence.NONE
        .withFigure("scale", scale.spacing, unit)
        .withFigure("blocks", blocks.size(), "")
        .withFigure("agreeing", scale.blocks.agreeing(), "")
        .withPlot(
            Plot.of(
                    "How far each block's own best match lies",
                    "distance (" + unit + ")",
                    "blocks within it (%)")
                .withLine("blocks", lengths, shares));
  }
}
