package org.isophase.api;

import java.util.List;
import java.util.Optional;

/**
 * Whether a result can be trusted, judged in the same way for every method. Immutable.
 *
 * @param doubts what speaks against the result
 * @param evidence the figures and plots of the checks
 * @param uncertainty how far a deformation may be wrong, in the space of the scans that were judged
 */
public record Verdict(List<Doubt> doubts, Evidence evidence, Optional<Uncertainty> uncertainty) {
  /** No doubt, and no evidence: the verdict of work that estimates nothing. */
  public static final Verdict ALIGNED = of(List.of(), Evidence.NONE);

  /** Checks and copies its arguments. */
  public Verdict {
    doubts = List.copyOf(doubts);
  }

  /** A verdict with these doubts, and the evidence that was weighed. */
  public static Verdict of(List<Doubt> doubts, Evidence evidence) {
    return new Verdict(doubts, evidence, Optional.empty());
  }

  /** A verdict with no evidence of its own. */
  public static Verdict of(List<Doubt> doubts) {
    return of(doubts, Evidence.NONE);
  }

  /** This verdict with a map of how far its deformation may be wrong. */
  public Verdict withUncertainty(Uncertainty map) {
    return new Verdict(doubts, evidence, Optional.of(map));
  }

  /** Whether nothing speaks against the result. */
  public boolean isAligned() {
    return doubts.isEmpty();
  }

  /** The doubts in a front end's words. */
  public List<String> reasons(Wording wording) {
    return doubts.stream().map(doubt -> doubt.text(wording)).toList();
  }

  /** Either {@code aligned} or {@code doubtful}. */
  public String word() {
    return isAligned() ? "aligned" : "doubtful";
  }

  /** The word, and any reasons. */
  @Override
  public String toString() {
    return isAligned() ? word() : word() + ": " + String.join(" ", reasons(Wording.PLAIN));
  }
}
