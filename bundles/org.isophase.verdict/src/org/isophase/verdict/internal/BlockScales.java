package org.isophase.verdict.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.registration.search.Agreement;
import org.isophase.tensor.Workers;

/**
 * The blocks' agreement with a transform at the finest scale that confirms it, or else at the scale
 * that comes nearest.
 */
public record BlockScales(boolean confirmed, boolean wide, double spacing, Agreement agreement) {
  /** Five times what chance gives. */
  private static final double ENOUGH = 0.5;

  /** A field needs a little less, since {@link DeformationCheck} must bear out its pose too. */
  private static final double ENOUGH_IF_FIELD = 0.45;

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

  /** The widths of the levels on which wide blocks are tried. */
  private static final int[] WIDE_LEVELS = {280, 200, 140, 100, 70};

  /** Nearly three times chance. It suffices only because {@link ChanceCheck} must then pass too. */
  private static final double ENOUGH_IF_WIDE = 0.3;

  /** What is wider than so many pixels of a level is taken for shading. */
  private static final double SHADING = 4;

  private record Scale(double spacing, Agreement blocks) {}

  /** So large a share of agreeing blocks is no luck. */
  private static final double BEYOND_LUCK = 0.75;

  /** Blocks at one scale, which shows more than the outline. */
  public static BlockScales at(double spacing, Agreement agreement) {
    return new BlockScales(agreement.leastShare() >= ENOUGH, false, spacing, agreement);
  }

  /** Whether the blocks confirm the transform, but not so clearly as to spare other evidence. */
  boolean wantSupport() {
    return confirmed
        && (wide || agreement.leastShare() < BEYOND_LUCK && !agreement.isExact(spacing));
  }

  /** Whether it took one of the coarsest levels to confirm the transform. */
  boolean confirmsOutlineOnly(RegistrationRequest pair) {
    return confirmed && !wide && isCoarse(pair, spacing);
  }

  private static boolean isCoarse(RegistrationRequest pair, double spacing) {
    return spacing > pair.finestSpacing() && spacing > pair.spacingFor(2.6 * leastWidth(pair));
  }

  private static int leastWidth(RegistrationRequest pair) {
    return pair.dimension() == 2 ? 30 : 14;
  }

  static BlockScales of(RegistrationRequest scans, Transform fixedToMoving, Workers workers) {
    RegistrationRequest pair = posed(scans, fixedToMoving);
    double voxel = pair.finestSpacing();
    if (fixedToMoving instanceof AffineTransform
        && Agreement.ifExact(
                    pair.fixed().pyramid().nearest(voxel, workers),
                    pair.movingLevel(voxel, workers),
                    fixedToMoving,
                    workers)
                .orElse(null)
            instanceof Agreement few) {
      return at(voxel, few);
    }
    List<Scale> scales = new ArrayList<>();
    boolean confirmed = climb(pair, fixedToMoving, scales, workers);
    if (!confirmed && pair.dimension() == 2) {
      Optional<BlockScales> wide = byWideBlocks(pair, fixedToMoving, workers);
      if (wide.isPresent()) {
        return wide.get();
      }
    }
    Scale shown =
        confirmed
            ? scales.getLast()
            : Collections.max(
                scales,
                Comparator.comparingDouble(
                    scale -> scale.blocks.agreeing() + scale.blocks.blocks().size() / 1e3));
    return new BlockScales(confirmed, false, shown.spacing, shown.blocks);
  }

  /**
   * The pair with a result as its first guess, so that its levels allow for any change of scale.
   */
  static RegistrationRequest posed(RegistrationRequest pair, Transform fixedToMoving) {
    // A switch on types would have Java generate a class in every run.
    if (fixedToMoving instanceof AffineTransform affine && affine.isInvertible()) {
      return pair.withInitial(affine);
    }
    return fixedToMoving instanceof DisplacementField field ? pair.withInitial(field) : pair;
  }

  /** Pictures in unlike contrasts share too little for most small blocks to find anything. */
  private static Optional<BlockScales> byWideBlocks(
      RegistrationRequest pair, Transform fixedToMoving, Workers workers) {
    List<BlockScales> fair = new ArrayList<>();
    for (double spacing :
        Arrays.stream(WIDE_LEVELS).mapToDouble(pair::spacingFor).distinct().toArray()) {
      Agreement blocks =
          Agreement.ofWideBlocks(
              unshaded(pair.fixed().pyramid().nearest(spacing, workers), workers),
              unshaded(pair.movingLevel(spacing, workers), workers),
              fixedToMoving,
              workers);
      var scale = new BlockScales(true, true, spacing, blocks);
      if (blocks.leastShare() >= ENOUGH) {
        return Optional.of(scale);
      }
      if (blocks.leastShare() >= ENOUGH_IF_WIDE) {
        fair.add(scale);
      }
    }
    return fair.stream().max(Comparator.comparingDouble(scale -> scale.agreement.leastShare()));
  }

  /** The slope of a vignette can be steeper than any of a faint specimen. */
  private static ScalarImage unshaded(ScalarImage level, Workers workers) {
    return Filters.detail(level, SHADING, Float.NaN, workers);
  }

  /** Adds coarser and coarser scales until one confirms the transform, and says whether one did. */
  private static boolean climb(
      RegistrationRequest pair, Transform fixedToMoving, List<Scale> scales, Workers workers) {
    for (double spacing = pair.finestSpacing();
        scales.isEmpty() || spacing <= pair.spacingFor(leastWidth(pair));
        spacing *= 2) {
      boolean coarse = isCoarse(pair, spacing);
      ScalarImage fixed =
          coarse
              ? Sharpness.calm(pair.fixed(), spacing, workers)
              : pair.fixed().pyramid().nearest(spacing, workers);
      ScalarImage moving =
          coarse
              ? Sharpness.calm(pair.moving(), spacing * pair.magnification(), workers)
              : pair.movingLevel(spacing, workers);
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
    // A look for gaps reads whole volumes, so it is taken only where it decides.
    BooleanSupplier sparse =
        () ->
            blocks.blocks().size() < SPARSE_BLOCKS
                && (pair.fixed().pyramid().nearest(last, workers).hasGaps()
                    || pair.movingLevel(last, workers).hasGaps());
    if (!coarse) {
      return blocks.leastShare() >= (pair.initialField().isPresent() ? ENOUGH_IF_FIELD : ENOUGH)
          || blocks.leastShare() >= ENOUGH_IF_SPARSE && sparse.getAsBoolean();
    }
    if (pair.initialField().isPresent() && pair.dimension() == 2) {
      // These blocks cover as much as wide ones do, and the field's pose must be borne out too.
      return blocks.leastShare() >= ENOUGH_IF_WIDE && blocks.blocks().size() >= LEAST_COARSE_BLOCKS;
    }
    Scale finer = scales.get(scales.size() - 2);
    return blocks.leastShare() >= ENOUGH_IF_COARSE
        && blocks.blocks().size() >= (sparse.getAsBoolean() ? FEW_BLOCKS : LEAST_COARSE_BLOCKS)
        && (finer.blocks.leastShare() >= SUPPORT
            || !Sharpness.resolves(pair.fixed(), finer.spacing, workers)
            || !Sharpness.resolves(pair.moving(), finer.spacing * pair.magnification(), workers));
  }
}
