package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The candidates so far, in the order of their cost, which is also that of their likelihood
 * beforehand.
 */
final class Contest {
  /** A later candidate must beat an earlier one by this factor. */
  private static final double MARGIN = 1.03;

  /** Headers are usually about right, so a half turn or a mirroring costs this share of the fit. */
  private static final double TURN_PENALTY = 0.2;

  /** Poses within this share of the width are one: judging both would tell nothing new. */
  private static final double SAME_POSE = 1.0 / 250;

  /** A lead of so many standard errors over one rival is no luck. */
  static final double CLEAR_LEAD = 3;

  /** The best of all shifts and slight turns is less significant by luck. */
  private static final double CLEAR_MOTION = 5;

  /** A pose within so many pixels of no motion may be held there by the camera. */
  private static final double STILL = 1;

  /** A layer that has moved by fewer pixels cannot be told from one that has not. */
  private static final double MOVED = 2.5;

  /** Beyond this share of the width, edges no longer meet those of the same scene unmoved. */
  private static final double DISTINCT = 0.04;

  /** Edges that fit in one part of a picture alone stay below this significance. */
  private static final double STRONG = 11;

  /** Edges that correlate this well leave no room for a second layer. */
  private static final double ONE_LAYER = 0.8;

  /** Values that correlate this well leave the mirror image nothing to gain. */
  private static final double FLAWLESS = 0.998;

  private final List<Candidate> candidates = new ArrayList<>();
  private final RegistrationRequest pair;
  private final boolean mayMirror;
  private final Workers workers;
  private final Referee referee;
  private @Nullable List<double[]> periods;

  /**
   * Starts a contest.
   *
   * @param mayMirror whether a mirrored pose may win; otherwise it can only cast doubt
   */
  Contest(RegistrationRequest pair, boolean mayMirror, Workers workers) {
    this.pair = pair;
    this.mayMirror = mayMirror;
    this.workers = workers;
    this.referee = new Referee(pair, workers);
  }

  RegistrationRequest pair() {
    return pair;
  }

  Referee referee() {
    return referee;
  }

  List<Candidate> candidates() {
    return candidates;
  }

  List<AffineTransform> poses() {
    return candidates.stream().map(Candidate::fixedToMoving).toList();
  }

  void enter(String source, AffineTransform pose) {
    RegistrationRequest posed = pair.withInitial(pose);
    candidates.add(
        candidates.stream()
            .filter(other -> apart(other.fixedToMoving(), pose) < SAME_POSE)
            .findFirst()
            .map(twin -> twin.from(source))
            .orElseGet(
                () ->
                    pair.dimension() == 2
                        ? Candidate.inPictures(source, posed, referee, workers)
                        : Candidate.inVolumes(source, posed, referee, workers)));
  }

  /** As a share of the fixed scan's width. */
  double apart(AffineTransform a, AffineTransform b) {
    double extent = pair.fixed().extent();
    return a.distance(b, pair.fixed().grid().centre(), extent / 3) / extent / Poses.growth(b);
  }

  boolean isConvinced() {
    return winner().convincing();
  }

  boolean fitsInOutline() {
    return winner().fitsInOutline(referee);
  }

  boolean isCertain() {
    return winner().certain();
  }

  boolean isWeak() {
    return referee.significance(winner().fixedToMoving()) < STRONG;
  }

  /** Whether something stands still that may not be all there is to see. */
  boolean mayShowTheCamera() {
    AffineTransform still = Poses.still(pair);
    Candidate winner = winner();
    // After a small motion the specimen itself still matches at no motion.
    boolean distinct =
        candidates.stream().anyMatch(this::isStill)
            || isOneFrame() && !winner.certain() && apart(winner.fixedToMoving(), still) > DISTINCT;
    return distinct
        && referee.significance(still) > CLEAR_MOTION
        && referee.fine(still).correlation() < ONE_LAYER;
  }

  boolean mayBeMirrored() {
    return winner().correlation() < FLAWLESS;
  }

  boolean repeats() {
    return isConvinced() && !periods().isEmpty();
  }

  List<double[]> periods() {
    List<double[]> known = periods;
    if (known == null) {
      known = Repeats.periods(pair, workers);
      periods = known;
    }
    return known;
  }

  boolean isMirrored(Candidate candidate) {
    return candidate.fixedToMoving().determinant() * pair.initial().determinant() < 0;
  }

  /** The share of a half turn by which a pose departs from the given one; 1 if it is mirrored. */
  double turn(Candidate candidate) {
    return isMirrored(candidate)
        ? 1
        : Vectors.length(
                Rotations.vectorOf(candidate.fixedToMoving().then(pair.initial().inverse())))
            / Math.PI;
  }

  /** The fit, weighed by how likely the pose was beforehand. */
  double score(Candidate candidate) {
    return candidate.fit() * (1 - TURN_PENALTY * turn(candidate));
  }

  Candidate winner() {
    return mayMirror ? best(candidates) : bestUnmirrored();
  }

  /** The winner once all have entered, when it is worth a look at its outline. */
  Candidate finalWinner() {
    return winner().reviewed(referee);
  }

  Candidate bestUnmirrored() {
    return best(candidates.stream().filter(candidate -> !isMirrored(candidate)).toList());
  }

  /** Whether a candidate is taken for the camera's own structure, since another has moved. */
  boolean isTheCamera(Candidate candidate) {
    return isStill(candidate) && candidates.stream().anyMatch(this::hasMoved);
  }

  private Candidate best(List<Candidate> entrants) {
    List<Candidate> field = entrants.stream().filter(entrant -> !isTheCamera(entrant)).toList();
    Candidate best = (field.isEmpty() ? entrants : field).getFirst();
    for (Candidate candidate : field) {
      boolean better =
          candidate.convincing() == best.convincing()
              ? score(candidate) > MARGIN * score(best)
              : candidate.convincing();
      best = better ? candidate : best;
    }
    if (pair.dimension() == 2 || periods instanceof List<double[]> known && !known.isEmpty()) {
      // The score favours a large overlap. Close rivals are compared where both have data.
      for (Candidate candidate : field) {
        AffineTransform pose = candidate.fixedToMoving();
        if (candidate.convincing()
            && referee.best(pose).correlation() > referee.best(best.fixedToMoving()).correlation()
            && referee.lead(pose, best.fixedToMoving()) > CLEAR_LEAD) {
          best = candidate;
        }
      }
    }
    return best;
  }

  /** A pixel as a share of the width. */
  private double pixel() {
    return pair.fixed().grid().meanSpacing() / pair.fixed().extent();
  }

  private boolean isOneFrame() {
    return pair.dimension() == 2
        && pair.fixed().grid().shape().equals(pair.moving().grid().shape());
  }

  private boolean isStill(Candidate candidate) {
    return isOneFrame() && apart(candidate.fixedToMoving(), Poses.still(pair)) < STILL * pixel();
  }

  /**
   * A scene that stands still matches itself as well under a motion as under the opposite one,
   * however it repeats. Only what has really moved prefers one of the two.
   */
  boolean hasMoved(Candidate candidate) {
    AffineTransform pose = candidate.fixedToMoving();
    AffineTransform still = Poses.still(pair);
    return apart(pose, still) > MOVED * pixel()
        && !isMirrored(candidate)
        && referee.significance(pose) > CLEAR_MOTION
        && referee.lead(pose, still.then(pose.inverse()).then(still)) > CLEAR_LEAD;
  }
}
