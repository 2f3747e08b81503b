package org.isophase.registration.prepare;

import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.PlainPose;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.optimise.LinearLevel;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.search.Order;
import org.isophase.registration.search.Periods;
import org.isophase.registration.search.Poses;
import org.isophase.tensor.Workers;

/**
 * Recognises an easy pair from a few thousand points: one contrast, little noise, and a start that
 * is near.
 *
 * <p>The start is refined on levels from the widest structure to the single voxels. All must match
 * closely, at one sharp pose, which the widest structure allows only once. A pattern of the
 * instrument's, a lattice, or an outline that hides a turn would set the levels at odds.
 */
final class PlainMatch {
  /** The first level is from this wide to twice as wide. */
  private static final int FIRST_WIDTH = 24;

  /** Each level leaves the pose well within reach of one that is so many times finer. */
  private static final int STRIDE = 4;

  /** The points on a level, in pictures and in volumes. The last level has twice as many. */
  private static final int[] POINTS = {750, 1500};

  private static final double TOLERANCE = 0.02;
  private static final int MOST_STEPS = 40;

  /** A cost is ½·log(1 − r²), with r the local correlation. This is r = 0.975. */
  private static final double CLOSE = -1.5;

  /** The same on the first level, where a fine texture is mostly aliased. */
  private static final double CLOSE_AT_FIRST = -0.7;

  /** Below this cost every cell matches, and no noise is left by which to measure the pose. */
  private static final double NOISELESS = -3.6;

  /**
   * No level moves the pose by more than so many of its voxels, in pictures and in volumes. Where
   * the field of view cuts a volume, its first level is less exact.
   */
  private static final double[] AGREED = {0.3, 0.6};

  /** A blurred head fits its mirror image closely too, but on no level with r = 0.998. */
  private static final double FLAWLESS = -2.8;

  /** Noise leaves at most so many voxels open, which a round or a striped object exceeds. */
  private static final double SHARP = 0.03;

  /** Within so many pixels of no motion, a match may be that of the instrument's own pattern. */
  private static final double STILL = 2;

  /** Fainter detail on the first level may be only the beat of a fine lattice with its voxels. */
  private static final double FAINT = 0.008;

  /** Without the means of its rows and columns, a picture of something keeps this much detail. */
  private static final double UNBANDED = 0.8;

  /** The share of a voxel that noise may leave open of a finished pose. */
  private static final double PRECISION = 0.005;

  /** A point for so many voxels costs less than reading the scans does. */
  private static final int VOXELS_PER_POINT = 100;

  private static final int MOST_POINTS = 100_000;

  /** Another fit pays if it needs this many times the points. */
  private static final double WORTHWHILE = 3;

  private PlainMatch() {}

  /** The pose in the pair's linear model, if it is plain. Exchanging the scans inverts it. */
  static Optional<PlainPose> of(RegistrationRequest pair, Workers workers) {
    return Order.isReversed(pair)
        ? ordered(pair.reversed(), workers)
            .map(found -> new PlainPose(Poses.inverse(found.fixedToMoving()), found.samples()))
        : ordered(pair, workers);
  }

  private static Optional<PlainPose> ordered(RegistrationRequest pair, Workers workers) {
    double voxel = pair.finestSpacing();
    double first = voxel;
    while (2 * first <= pair.spacingFor(FIRST_WIDTH)) {
      first *= 2;
    }
    if (first == voxel) {
      return Optional.empty();
    }
    LinearLevel.Minimum fit = fit(pair, first, workers);
    if (!(fit.found().cost() < CLOSE_AT_FIRST)) {
      fit = fit(pair.withInitial(shifted(pair, first, workers)), first, workers);
    }
    if (!(fit.found().cost() < CLOSE_AT_FIRST) || isStill(pair, fit.found().fixedToMoving())) {
      return Optional.empty();
    }
    double least = fit.found().cost();
    for (double spacing = first; spacing > voxel; ) {
      spacing = Math.max(voxel, spacing / STRIDE);
      AffineTransform before = fit.found().fixedToMoving();
      fit = fit(pair.withInitial(before), spacing, workers);
      least = Math.min(least, fit.found().cost());
      if (!(fit.found().cost() < CLOSE)
          || apart(pair, before, fit.found().fixedToMoving())
              > AGREED[pair.dimension() - 2] * spacing) {
        return Optional.empty();
      }
    }
    boolean mayBeMirrored =
        pair.dimension() > 2 && pair.model() != Model.TRANSLATION && least > FLAWLESS;
    return deviation(fit) < SHARP * voxel && !mayBeMirrored && isUnique(pair, first, workers)
        ? Optional.of(new PlainPose(fit.found().fixedToMoving(), samples(pair, fit)))
        : Optional.empty();
  }

  private static double deviation(LinearLevel.Minimum fit) {
    return fit.found().cost() < NOISELESS ? 0 : fit.deviation();
  }

  private static int samples(RegistrationRequest pair, LinearLevel.Minimum fit) {
    int used = fit.found().compared();
    double needed = used * Math.pow(deviation(fit) / (PRECISION * pair.finestSpacing()), 2);
    double wanted =
        Math.max(needed, (double) pair.fixed().grid().shape().size() / VOXELS_PER_POINT);
    return wanted < WORTHWHILE * used ? 0 : (int) Math.min(MOST_POINTS, wanted);
  }

  private static LinearLevel.Minimum fit(
      RegistrationRequest pair, double spacing, Workers workers) {
    boolean last = spacing == pair.finestSpacing();
    int points = POINTS[pair.dimension() - 2] * (last ? 2 : 1);
    return LinearLevel.near(Problem.of(pair, Metrics.localCorrelation()), spacing, points, workers)
        .minimum(
            pair.initial(), pair.model(), last ? PRECISION / 2 : TOLERANCE, MOST_STEPS, workers);
  }

  /** The start after the shift under which a level's detail correlates best. */
  private static AffineTransform shifted(
      RegistrationRequest pair, double spacing, Workers workers) {
    ScalarImage moving = Filters.detail(pair.movingLevel(spacing, workers), 1, Float.NaN, workers);
    return new BandCorrelation(detail(pair, spacing, workers), false, workers)
        .match(moving, pair.initial(), workers)
        .fixedToMoving();
  }

  private static ScalarImage detail(RegistrationRequest pair, double spacing, Workers workers) {
    return Filters.detail(pair.fixed().pyramid().nearest(spacing, workers), 1, 0, workers);
  }

  /** A pattern lies on the instrument's pixels, wherever the headers put them. */
  private static boolean isStill(RegistrationRequest pair, AffineTransform pose) {
    AffineTransform samePixel =
        pair.fixed().grid().physicalToIndex().then(pair.moving().grid().indexToPhysical());
    return pair.dimension() == 2 && apart(pair, samePixel, pose) < STILL * pair.finestSpacing();
  }

  /**
   * Whether the detail that led the fit on the first level neither repeats nor is a set of bands.
   */
  private static boolean isUnique(RegistrationRequest pair, double spacing, Workers workers) {
    ScalarImage detail = detail(pair, spacing, workers);
    double strength = BandPass.strength(detail);
    return strength > FAINT
        && (pair.dimension() > 2
            || BandPass.strength(Stripes.removedFrom(detail)) > UNBANDED * strength)
        && Periods.of(detail, workers).isEmpty();
  }

  private static double apart(RegistrationRequest pair, AffineTransform a, AffineTransform b) {
    return Poses.apart(pair, a, b) * pair.fixed().extent();
  }
}
