package org.isophase.verdict.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Agreement;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * The blocks' agreement with a transform at the finest scale that confirms it, or else at the scale
 * that comes nearest.
 */
record BlockScales(boolean confirmed, double spacing, Agreement agreement) {
  /** Five times what chance gives. */
  private static final double ENOUGH = 0.5;

  /** At a coarse scale little but the outline is left, which fits in several poses. */
  private static final double ENOUGH_IF_COARSE = 0.6;

  /** Fewer blocks would not show a small turn. */
  static final int LEAST_COARSE_BLOCKS = 16;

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

  /** Fewer blocks than this could all agree by luck. */
  static final int FEW_BLOCKS = 5;

  private record Scale(double spacing, Agreement blocks) {}

  static BlockScales of(RegistrationRequest pair, Transform fixedToMoving, Workers workers) {
    List<Scale> scales = new ArrayList<>();
    boolean confirmed = climb(pair, fixedToMoving, scales, workers);
    Scale shown =
        confirmed
            ? scales.getLast()
            : Collections.max(
                scales,
                Comparator.comparingDouble(
                    scale -> scale.blocks.agreeing() + scale.blocks.blocks().size() / 1e3));
    return new BlockScales(confirmed, shown.spacing, shown.blocks);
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
}
