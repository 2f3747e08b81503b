package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;

/**
 * The candidates so far, in the order of their cost, which is also that of their likelihood
 * beforehand.
 */
final class Contest {
  /** A later candidate must beat an earlier one by this factor. */
  private static final double MARGIN = 1.03;

  private static final double CLOSE_RIVAL = 0.9;

  /** Unless one is certain, this many starts are tried: they are the cheap ones. */
  private static final int LEAST_STARTS = 4;

  /** A score this close to its fit belongs to a turn of under 27 degrees. */
  private static final double HARDLY_TURNED = 0.97;

  private final List<Candidate> candidates = new ArrayList<>();
  private final RegistrationRequest request;

  Contest(RegistrationRequest request) {
    this.request = request;
  }

  void enter(Candidate candidate) {
    candidates.add(candidate);
  }

  /** An earlier candidate so near to a pose that judging it again would tell nothing new. */
  Optional<Candidate> sameAs(AffineTransform pose) {
    return candidates.stream()
        .filter(other -> apart(other.fixedToMoving(), pose) < 1.0 / 250)
        .findFirst();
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
          && apart(candidate.fixedToMoving(), winner.fixedToMoving()) > 0.1) {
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
            "A quite different pose fits about as well. Check the result by eye; to choose the"
                + " pose, give a rough one with --initial and --set auto.search=none.");
  }
}
