package org.isophase.jobs;

import java.util.List;
import org.isophase.api.Evidence;

/**
 * Whether a result can be trusted, judged in the same way for every method.
 *
 * @param reasons why it is doubtful, each with what to do; empty if it is not
 * @param check the evidence that was weighed
 */
public record Verdict(List<String> reasons, Evidence check) {
  /** Whether nothing speaks against the result. */
  public boolean isAligned() {
    return reasons.isEmpty();
  }

  /** The verdict's word. */
  public String word() {
    return wordFor(reasons);
  }

  /** The word of a verdict with these reasons. */
  public static String wordFor(List<String> reasons) {
    return reasons.isEmpty() ? "aligned" : "doubtful";
  }
}
