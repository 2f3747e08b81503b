package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.tensor.Workers;

/**
 * The candidates so far, in the order of their cost, which is also that of their likelihood
 * beforehand.
 */
final class Contest {
  /** A later candidate must beat an earlier one by this factor. */
  private static final double MARGIN = 1.03;

  /** A rival with this share of the winner's fit could have won in other noise. */
  private static final double CLOSE_RIVAL = 0.9;

  /** Poses within this share of the width are one: judging both would tell nothing new. */
  private static final double SAME_POSE = 1.0 / 250;

  /** Poses further apart than this share of the width are not ends of one descent. */
  private static final double OTHER_POSE = 0.1;

  /** Unless one is certain, this many starts are tried: they are the cheap ones. */
  private static final int LEAST_STARTS = 4;

  /** A score this close to its fit belongs to a turn of under 27 degrees. */
  private static final double HARDLY_TURNED = 0.97;

  private final List<Candidate> candidates = new ArrayList<>();
  private final RegistrationRequest request;

  Contest(RegistrationRequest request) {
    this.request = request;
  }

  void enter(String source, AffineTransform pose, Workers workers) {
    candidates.add(
        candidates.stream()
            .filter(other -> apart(other.fixedToMoving(), pose) < SAME_POSE)
            .findFirst()
            .map(twin -> twin.from(source))
            .orElseGet(() -> Candidate.of(source, pose, request, workers)));
  }

  /** As a share of the fixed scan's width. */
  private double apart(AffineTransform a, AffineTransform b) {
    double extent = request.fixed().extent();
    return a.distance(b, request.fixed().grid().centre(), extent / 3) / extent;
  }

  boolean isDecided() {
    return !candidates.isEmpty()
        && winner().convincing()
        && (winner().certain() || candidates.size() >= LEAST_STARTS);
  }

  Candidate winner() {
    Candidate best = candidates.getFirst();
    for (Candidate candidate : candidates) {
      boolean better =
          candidate.convincing() == best.convincing()
              ? candidate.score() > MARGIN * best.score()
              : candidate.convincing();
      best = better ? candidate : best;
    }
    return best;
  }

  Evidence evidence() {
    Candidate winner = winner();
    Plot plot = Plot.of("Where each start led", "start", "score");
    double rival = 0;
    for (int i = 0; i < candidates.size(); i++) {
      Candidate candidate = candidates.get(i);
      plot =
          plot.withPoints(
              candidate.source(), new double[] {i + 1}, new double[] {candidate.score()});
      if (candidate.convincing() == winner.convincing()
          && apart(candidate.fixedToMoving(), winner.fixedToMoving()) > OTHER_POSE) {
        rival = Math.max(rival, candidate.fit() / (winner.fit() + Double.MIN_NORMAL));
      }
    }
    Evidence evidence =
        Evidence.NONE
            .withFigure("starts", candidates.size(), "")
            .withFigure("best rival over winner", rival, "")
            .withNote("The best start came from " + winner.source() + ".");
    evidence = candidates.size() > 1 ? evidence.withPlot(plot) : evidence;
    if (rival >= CLOSE_RIVAL
        && winner.convincing()
        && winner.score() > HARDLY_TURNED * winner.fit()) {
      return evidence.withNote(
          "The object is symmetric. Of the poses that fit, the one nearest to the start was"
              + " taken.");
    }
    return rival < CLOSE_RIVAL
        ? evidence
        : evidence.withDoubt(
            Doubt.of(
                "A quite different pose fits about as well.",
                Remedy.of("check the result by eye")
                    .or("choose the pose by giving a rough one")
                    .with("initial")
                    .with("auto.search", "none")));
  }
}
