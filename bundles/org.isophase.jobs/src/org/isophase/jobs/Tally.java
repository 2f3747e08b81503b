package org.isophase.jobs;

import java.util.List;

/**
 * How the rows of a batch, or of a shard, have ended.
 *
 * @param skipped how many of the results were there already
 * @param errors one line for each bad row
 */
public record Tally(int aligned, int doubtful, int skipped, List<String> errors) {
  /** The counts in a line. */
  public String describe() {
    return aligned
        + " aligned, "
        + doubtful
        + " doubtful, "
        + errors.size()
        + " bad"
        + (skipped > 0 ? "; " + skipped + " had been done already" : "");
  }
}
