package org.isophase.api;

import java.util.List;
import java.util.Optional;

/** Whether a result can be trusted, judged in the same way for every method. Immutable. */
public final class Verdict {
  /** No doubt, and no evidence: the verdict of work that estimates nothing. */
  public static final Verdict ALIGNED = of(List.of(), Evidence.NONE);

  private final List<Doubt> doubts;
  private final Evidence evidence;

  private final Optional<Uncertainty> uncertainty;

  private Verdict(List<Doubt> doubts, Evidence evidence, Optional<Uncertainty> uncertainty) {
    this.uncertainty = uncertainty;
    this.doubts = List.copyOf(doubts);
    this.evidence = evidence;
  }

  /** A verdict with these doubts, and the evidence that was weighed. */
  public static Verdict of(List<Doubt> doubts, Evidence evidence) {
    return new Verdict(doubts, evidence, Optional.empty());
  }

  /** This verdict with a map of how far its deformation may be wrong. */
  public Verdict withUncertainty(Uncertainty map) {
    return new Verdict(doubts, evidence, Optional.of(map));
  }

  /** How far a deformation may be wrong, in the space of the scans that were judged. */
  public Optional<Uncertainty> uncertainty() {
    return uncertainty;
  }

  /** Whether nothing speaks against the result. */
  public boolean isAligned() {
    return doubts.isEmpty();
  }

  /** What speaks against the result. */
  public List<Doubt> doubts() {
    return doubts;
  }

  /** The doubts in a front end's words. */
  public List<String> reasons(Wording wording) {
    return doubts.stream().map(doubt -> doubt.text(wording)).toList();
  }

  /** The figures and plots of the checks. */
  public Evidence evidence() {
    return evidence;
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
