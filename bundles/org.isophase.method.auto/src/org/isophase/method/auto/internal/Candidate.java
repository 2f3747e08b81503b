package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.registration.search.Agreement;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.tensor.Workers;

/**
 * A pose that one start led to, judged on a coarse level.
 *
 * @param source where the start came from
 * @param fit how well the scans match there; only its ratio to another's means anything
 * @param correlation of the scans' values
 */
record Candidate(
    String source,
    AffineTransform fixedToMoving,
    double fit,
    Standing standing,
    double correlation) {
  /** How far a pose is borne out, from least to most. */
  enum Standing {
    /** Unrelated scans can match as well. */
    CHANCE,
    /** It may be right, in blurred or noisy scans. */
    PLAUSIBLE,
    /** Chance cannot explain the fit. */
    CONVINCING,
    /** So good that no other pose need be tried. */
    CERTAIN
  }

  /** No wrong turn has been seen to make this share of many blocks agree. */
  private static final double CERTAIN = 0.75;

  /** In an object of fewer blocks nearly all touch the outline, which may fit in several poses. */
  private static final int MANY_BLOCKS = 70;

  /** An outline alone, which may fit in several poses, stays below this share of the blocks. */
  private static final double CONVINCING = 0.7;

  /**
   * Agreement below this is hardly more than a wrong pose can have. Above it, a coarser level may
   * still convince.
   */
  private static final double PROMISING = 0.3;

  /** What that coarser level must reach. */
  private static final double OUTLINE = 0.6;

  /** Or the edges must correlate so well: twice as well as in a wrong turn of a head. */
  private static final double PARALLEL_IF_PROMISING = 0.35;

  /** Values are correlated on a picture of this width. */
  private static final int PICTURE_WIDTH = 68;

  /** The best of all poses of unrelated pictures stays below this significance of the edges. */
  private static final double SIGNIFICANT = 6.5;

  /** Edges that correlate this well need no more cells than a few spots have. */
  private static final double PARALLEL = 0.6;

  /** What those few cells must reach. */
  private static final double SIGNIFICANT_IF_PARALLEL = 5;

  /** Above this correlation one scan is nearly a multiple of the other. */
  private static final double SAME_CONTRAST = 0.85;

  /** A picture has few blocks, so it is judged by all of its edges together. */
  static Candidate inPictures(
      String source, RegistrationRequest posed, Referee referee, Workers workers) {
    AffineTransform pose = posed.initial();
    EdgeMatch edges = referee.best(pose);
    double significance = edges.significance();
    boolean parallel = edges.correlation() >= PARALLEL;
    double spacing = posed.spacingFor(PICTURE_WIDTH);
    return new Candidate(
        source,
        pose,
        Math.max(0, significance) * Math.sqrt(Math.max(0, edges.correlation())),
        significance < (parallel ? SIGNIFICANT_IF_PARALLEL : SIGNIFICANT)
            ? Standing.PLAUSIBLE
            : parallel && significance >= SIGNIFICANT ? Standing.CERTAIN : Standing.CONVINCING,
        Similarity.of(
                posed.fixed().pyramid().nearest(spacing, workers),
                posed.movingLevel(spacing, workers),
                pose,
                workers)
            .correlation());
  }

  /** A volume is judged by mutual information, its overlap, and the blocks that agree. */
  static Candidate inVolumes(
      String source, RegistrationRequest posed, Referee referee, Workers workers) {
    AffineTransform pose = posed.initial();
    double spacing = referee.blockSpacing(pose);
    ScalarImage fixed = posed.fixed().pyramid().nearest(spacing, workers);
    ScalarImage moving = posed.movingLevel(spacing, workers);
    Similarity similarity = Similarity.of(fixed, moving, pose, workers);
    Agreement check = Agreement.of(fixed, moving, pose, workers);
    double agreement = check.leastShare();
    Standing standing = agreement < PROMISING ? Standing.CHANCE : Standing.PLAUSIBLE;
    if (agreement >= CERTAIN && check.blocks().size() >= MANY_BLOCKS) {
      standing = Standing.CERTAIN;
    } else if (agreement >= CONVINCING
        || agreement >= PROMISING
            && (referee.outline(pose) >= OUTLINE
                || referee.fine(pose).correlation() >= PARALLEL_IF_PROMISING)) {
      standing = Standing.CONVINCING;
    }
    double smaller =
        Math.min(posed.fixed().extent(), posed.moving().extent() / posed.magnification());
    double overlap =
        Math.min(1, similarity.count() * Math.pow(fixed.grid().meanSpacing() / smaller, 3));
    return new Candidate(
        source,
        pose,
        (similarity.normalisedMutualInformation() - 1) * overlap * Math.max(PROMISING, agreement),
        standing,
        similarity.correlation());
  }

  boolean convincing() {
    return standing.compareTo(Standing.CONVINCING) >= 0;
  }

  boolean certain() {
    return standing == Standing.CERTAIN;
  }

  /** Whether at least the coarse shapes of two volumes match, as a SPECT's and an MR's do. */
  boolean fitsInOutline(Referee referee) {
    return convincing()
        || fixedToMoving.dimension() > 2 && referee.outline(fixedToMoving) >= OUTLINE;
  }

  /** This candidate once its outline has been looked at, which only a winner is worth. */
  Candidate reviewed(Referee referee) {
    return standing == Standing.CHANCE && fitsInOutline(referee)
        ? new Candidate(source, fixedToMoving, fit, Standing.PLAUSIBLE, correlation)
        : this;
  }

  boolean sameContrast() {
    return correlation >= SAME_CONTRAST;
  }

  /** This pose, reached from another start. */
  Candidate from(String other) {
    return new Candidate(other, fixedToMoving, fit, standing, correlation);
  }

  /** This candidate for the scans in the other order. */
  Candidate reversed() {
    return new Candidate(source, fixedToMoving.inverse(), fit, standing, correlation);
  }
}
