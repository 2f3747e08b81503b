package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.registration.search.Order;
import org.isophase.registration.search.PoseScore;
import org.isophase.registration.search.PoseScorer;
import org.isophase.registration.search.Poses;
import org.isophase.registration.search.WideShapes;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** The poses that the searches have found, and the choice among them. */
final class Ranking {
  /** A later candidate must beat an earlier one, which was more likely, by this factor. */
  private static final double MARGIN = 1.03;

  /** The headers are evidence, so a pose must beat them by this factor. */
  private static final double WIDE_MARGIN = 1.25;

  /** Headers are usually about right, so a half turn or a mirroring costs this share of a score. */
  private static final double TURN_PENALTY = 0.2;

  /** This share of a half turn is 27 degrees. */
  static final double HARDLY_TURNED = 0.15;

  /** Poses within this share of the width are one: scoring both would tell nothing new. */
  private static final double SAME_POSE = 1.0 / 250;

  /** A pose within this share of the width of the start is a correction of it. */
  private static final double NEAR = 0.12;

  /** Headers that overlap less than this share of the smaller scan are no evidence. */
  private static final double OVERLAP = 0.5;

  /**
   * Frames of one ultrasound correlate better than this as they lie, and unlike modalities less.
   */
  private static final double ALIKE = 0.4;

  /** A pose that was fitted reaches more by laying one outline on another. */
  private static final double ALIKE_IF_FITTED = 0.7;

  private final List<Candidate> candidates = new ArrayList<>();
  private final RegistrationRequest pair;
  private final boolean mayMirror;
  private final boolean bends;
  private final boolean startHolds;
  private final Workers workers;
  private final PoseScorer scorer;
  private @Nullable List<double[]> periods;

  /**
   * Begins with no candidate.
   *
   * @param pair with a linear model
   * @param wanted the model of the result, which may be the deformable one
   */
  Ranking(RegistrationRequest pair, Model wanted, Workers workers) {
    this.pair = pair;
    // A deformation must not fold, and a mirrored patient is an error to be told of.
    this.mayMirror = wanted == Model.AFFINE && pair.dimension() == 2;
    this.bends = wanted == Model.DEFORMABLE;
    // The outlines of two bodies match as volumes even if the organs lie at other heights.
    this.startHolds =
        bends && pair.dimension() == 2 && WideShapes.of(pair, pair.initial(), workers).match();
    this.workers = workers;
    this.scorer = new PoseScorer(pair, workers);
  }

  RegistrationRequest pair() {
    return pair;
  }

  PoseScorer scorer() {
    return scorer;
  }

  List<Candidate> candidates() {
    return candidates;
  }

  void add(String source, AffineTransform pose) {
    AffineTransform known =
        candidates.stream()
            .map(Candidate::pose)
            .filter(other -> Poses.apart(pair, other, pose) < SAME_POSE)
            .findFirst()
            .orElse(pose);
    candidates.add(new Candidate(source, known, scorer.of(known)));
  }

  /** Whether no other pose need be tried. One that has slid mostly out of view is never so. */
  boolean isSettled() {
    Candidate best = best();
    return best.score().isCertain() && overlap(best.pose()) >= OVERLAP * overlap(pair.initial());
  }

  /**
   * Whether the pictures already lie as a deformation needs them. No pose of theirs may ever be
   * significant, so only a turn that the outline hides is worth a search.
   */
  boolean startHolds() {
    return startHolds;
  }

  /** Whether a deformation follows, so that no linear pose need fit perfectly. */
  boolean bends() {
    return bends;
  }

  /** Whether the best pose may be one period of a lattice off. */
  boolean repeats() {
    return best().isSignificant() && !periods().isEmpty();
  }

  List<double[]> periods() {
    List<double[]> known = periods;
    if (known == null) {
      known = Lattices.periods(pair, workers);
      periods = known;
    }
    return known;
  }

  boolean isMirrored(Candidate candidate) {
    return candidate.pose().determinant() * pair.initial().determinant() < 0;
  }

  /** The share of a half turn by which a pose departs from the given one; 1 if it is mirrored. */
  double turn(Candidate candidate) {
    return isMirrored(candidate)
        ? 1
        : Vectors.length(Rotations.vectorOf(candidate.pose().then(pair.initial().inverse())))
            / Math.PI;
  }

  /** The score, weighed by how likely the pose was beforehand. */
  double weighed(Candidate candidate) {
    return candidate.score().value() * (1 - TURN_PENALTY * turn(candidate));
  }

  boolean isNearStart(AffineTransform pose) {
    return Poses.apart(pair, pose, pair.initial()) < NEAR;
  }

  /**
   * A pose that slid there from the start, or that the values clearly prefer, may lie twice as far
   * as one that jumped.
   */
  private boolean correctsStart(Candidate candidate) {
    double apart = Poses.apart(pair, candidate.pose(), pair.initial());
    return apart < NEAR
        || apart < 2 * NEAR
            && (candidate.pose().equals(candidates.getFirst().pose())
                || fitsBetterInAll(candidate, start()));
  }

  private Candidate start() {
    return new Candidate("the start as it was given", pair.initial(), scorer.of(pair.initial()));
  }

  /** The pose that fits best. */
  Candidate best() {
    return mayMirror ? bestOf(candidates) : bestUnmirrored();
  }

  /** Which of some poses would win, were they the only candidates. */
  AffineTransform bestAmong(List<AffineTransform> poses) {
    return bestOf(poses.stream().map(pose -> new Candidate("", pose, scorer.of(pose))).toList())
        .pose();
  }

  Candidate bestUnmirrored() {
    return bestOf(candidates.stream().filter(candidate -> !isMirrored(candidate)).toList());
  }

  /**
   * The best pose, unless it is far from the start and does not clearly beat those near it. A
   * deformation mends a slight error of the start better than a pose that was fitted to parts that
   * move differently.
   */
  Candidate choice() {
    Candidate best = best();
    if (best.score().isCertain() && !bends || overlap(pair.initial()) < OVERLAP) {
      return best;
    }
    Candidate start = start();
    Candidate near =
        bestOf(
            Stream.concat(candidates.stream().filter(this::correctsStart), Stream.of(start))
                .toList());
    if (!correctsStart(best) && beats(best, near)) {
      return best;
    }
    boolean corrects =
        near.isSignificant() && !bends || weighed(near) > WIDE_MARGIN * weighed(start);
    return corrects ? near : start;
  }

  /** Whether a pose near the start rests on neither significant edges nor like values. */
  boolean sharesNothingAt(Candidate chosen) {
    return !chosen.isSignificant()
        && !startHolds
        && correctsStart(chosen)
        && start().score().values().correlation() < ALIKE
        && chosen.score().values().correlation() < ALIKE_IF_FITTED;
  }

  private boolean beats(Candidate far, Candidate near) {
    return far.isSignificant()
        && (weighed(far) > WIDE_MARGIN * weighed(near)
            || !near.isSignificant() && fitsBetterInAll(far, near)
            || (far.score().isCertain() || turn(far) < HARDLY_TURNED) && leads(far, near));
  }

  /** Whether the score and the values both prefer one pose, as they seldom do by luck. */
  boolean fitsBetterInAll(Candidate one, Candidate other) {
    Similarity own = one.score().values();
    Similarity rival = other.score().values();
    return weighed(one) > weighed(other)
        && own.normalisedMutualInformation() > rival.normalisedMutualInformation()
        && own.discountedCorrelation() > Math.max(ALIKE_IF_FITTED, rival.discountedCorrelation());
  }

  /** The share of the smaller scan that a pose puts into the other's field of view. */
  private double overlap(AffineTransform pose) {
    RegistrationRequest posed = pair.withInitial(pose);
    RegistrationRequest ordered = Order.isReversed(posed) ? posed.reversed() : posed;
    Grid grid = ordered.fixed().grid();
    Shape points = grid.shape().map(_ -> 8);
    int inside = 0;
    for (int i = 0; i < points.size(); i++) {
      int[] at = points.index(i);
      double[] index = new double[at.length];
      Arrays.setAll(
          index, axis -> (at[axis] + 0.5) * grid.shape().length(axis) / points.length(axis) - 0.5);
      inside +=
          ordered
                  .moving()
                  .grid()
                  .contains(ordered.initial().apply(grid.indexToPhysical().apply(index)))
              ? 1
              : 0;
    }
    return (double) inside / points.size();
  }

  private Candidate bestOf(List<Candidate> some) {
    Candidate best = some.getFirst();
    for (Candidate candidate : some) {
      boolean better =
          candidate.isSignificant() == best.isSignificant()
              ? weighed(candidate) > MARGIN * weighed(best)
              : candidate.isSignificant();
      best = better ? candidate : best;
    }
    // The score favours a large overlap, so close poses are compared where both have data.
    for (Candidate candidate : some) {
      best = candidate.isSignificant() && leads(candidate, best) ? candidate : best;
    }
    return best;
  }

  private static boolean leads(Candidate one, Candidate other) {
    return one.score().edges().correlation() > other.score().edges().correlation()
        && one.score().leadOver(other.score()) > PoseScore.CLEAR_LEAD;
  }
}
