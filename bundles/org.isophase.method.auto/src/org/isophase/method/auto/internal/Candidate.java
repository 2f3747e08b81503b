package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Agreement;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * A pose that one start led to, judged on a coarse level.
 *
 * @param source where the start came from
 * @param score the fit, weighed by how likely the pose was beforehand
 * @param certain whether so many blocks agree that no other pose need be tried
 */
record Candidate(
    String source,
    AffineTransform fixedToMoving,
    double fit,
    double score,
    boolean convincing,
    boolean certain,
    boolean sameContrast) {
  /** No wrong pose has been seen to make this share of many blocks agree. */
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

  /** Above this correlation one scan is nearly a multiple of the other. */
  private static final double SAME_CONTRAST = 0.85;

  /**
   * Headers are usually about right, so a half turn away from them costs this share of the score.
   */
  private static final double TURN_PENALTY = 0.2;

  static Candidate of(
      String source, AffineTransform fixedToMoving, RegistrationRequest request, Workers workers) {
    double spacing = request.finestSpacing();
    while (2 * spacing <= request.spacingFor(request.dimension() == 2 ? 90 : 34)) {
      spacing *= 2;
    }
    ScalarImage fixed = request.fixed().pyramid().nearest(spacing, workers);
    ScalarImage moving = request.moving().pyramid().nearest(spacing, workers);
    Similarity similarity = Similarity.of(fixed, moving, fixedToMoving, workers);
    Agreement check = Agreement.of(fixed, moving, fixedToMoving, workers);
    double agreement = check.leastShare();
    boolean convincing =
        agreement >= CONVINCING
            || agreement >= PROMISING
                && Agreement.of(
                            request.fixed().pyramid().level(2 * spacing, workers),
                            request.moving().pyramid().level(2 * spacing, workers),
                            fixedToMoving,
                            workers)
                        .leastShare()
                    >= CONVINCING_IF_PROMISING;
    double overlap =
        Math.min(
            1,
            similarity.count()
                * Math.pow(
                    fixed.grid().meanSpacing()
                        / Math.min(request.fixed().extent(), request.moving().extent()),
                    request.dimension()));
    double turn =
        Vectors.length(Rotations.vectorOf(fixedToMoving.then(request.initial().inverse())))
            / Math.PI;
    double fit =
        (similarity.normalisedMutualInformation() - 1) * overlap * Math.max(PROMISING, agreement);
    return new Candidate(
        source,
        fixedToMoving,
        fit,
        fit * (1 - TURN_PENALTY * turn),
        convincing,
        agreement >= CERTAIN && check.blocks().size() >= MANY_BLOCKS,
        similarity.correlation() >= SAME_CONTRAST);
  }

  /** This pose, reached from another start. */
  Candidate from(String other) {
    return new Candidate(other, fixedToMoving, fit, score, convincing, certain, sameContrast);
  }
}
