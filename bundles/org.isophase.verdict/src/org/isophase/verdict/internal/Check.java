package org.isophase.verdict.internal;

/** One question that is put to a result. Its class's name is its name in the manual. */
public interface Check {
  /** Adds what it measures, and any doubt, to the findings of the checks before it. */
  void examine(Claim claim, Findings findings);
}
