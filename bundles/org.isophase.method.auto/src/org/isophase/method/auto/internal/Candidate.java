package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Agreement;
import org.isophase.image.EdgeMatch;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;

/**
 * A pose that one start led to, judged on a coarse level.
 *
 * @param source where the start came from
 * @param fit how well the scans match there; only its ratio to another's means anything
 * @param convincing whether chance cannot explain the fit
 * @param certain whether it is so good that no other pose need be tried
 * @param correlation of the scans' values
 */
record Candidate(
    String source,
    AffineTransform fixedToMoving,
    double fit,
    boolean convincing,
    boolean certain,
    double correlation) {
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
  private static final double CONVINCING_IF_PROMISING = 0.6;

  /** Or the edges must correlate so well: twice as well as in a wrong turn of a head. */
  private static final double PARALLEL_IF_PROMISING = 0.35;

  /** The blocks are matched on a level of one to two times this width. */
  private static final int VOLUME_WIDTH = 34;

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
    double spacing = posed.spacingFor(VOLUME_WIDTH * 2);
    return new Candidate(
        source,
        pose,
        Math.max(0, significance) * Math.sqrt(Math.max(0, edges.correlation())),
        significance >= (parallel ? SIGNIFICANT_IF_PARALLEL : SIGNIFICANT),
        parallel && significance >= SIGNIFICANT,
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
    double spacing = posed.finestSpacing();
    while (2 * spacing <= posed.spacingFor(VOLUME_WIDTH)) {
      spacing *= 2;
    }
    ScalarImage fixed = posed.fixed().pyramid().nearest(spacing, workers);
    ScalarImage moving = posed.movingLevel(spacing, workers);
    Similarity similarity = Similarity.of(fixed, moving, pose, workers);
    Agreement check = Agreement.of(fixed, moving, pose, workers);
    double agreement = check.leastShare();
    boolean convincing =
        agreement >= CONVINCING
            || agreement >= PROMISING
                && Agreement.of(
                            posed.fixed().pyramid().level(2 * spacing, workers),
                            posed.movingLevel(2 * spacing, workers),
                            pose,
                            workers)
                        .leastShare()
                    >= CONVINCING_IF_PROMISING
            || agreement >= PROMISING && referee.fine(pose).correlation() >= PARALLEL_IF_PROMISING;
    double smaller =
        Math.min(posed.fixed().extent(), posed.moving().extent() / posed.magnification());
    double overlap =
        Math.min(1, similarity.count() * Math.pow(fixed.grid().meanSpacing() / smaller, 3));
    return new Candidate(
        source,
        pose,
        (similarity.normalisedMutualInformation() - 1) * overlap * Math.max(PROMISING, agreement),
        convincing,
        agreement >= CERTAIN && check.blocks().size() >= MANY_BLOCKS,
        similarity.correlation());
  }

  boolean sameContrast() {
    return correlation >= SAME_CONTRAST;
  }

  /** This pose, reached from another start. */
  Candidate from(String other) {
    return new Candidate(other, fixedToMoving, fit, convincing, certain, correlation);
  }

  /** This candidate for the scans in the other order. */
  Candidate reversed() {
    return new Candidate(source, fixedToMoving.inverse(), fit, convincing, certain, correlation);
  }
}
