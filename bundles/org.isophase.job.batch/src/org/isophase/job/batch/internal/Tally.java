package org.isophase.job.batch.internal;

import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;

/**
 * How the rows of a batch, or of a shard, have ended.
 *
 * @param skipped how many of the results were there already
 * @param errors one line for each bad row
 */
record Tally(int aligned, int doubtful, int skipped, List<String> errors) {
  /** Doubtful if any row is. */
  Verdict verdict() {
    return doubtful == 0
        ? Verdict.ALIGNED
        : Verdict.of(
            List.of(
                Doubt.of(
                    "The verdict is doubtful for " + doubtful + " of the pairs.",
                    Remedy.of("look at them in the report"))));
  }

  /** The counts in a line. */
  String describe() {
    return aligned
        + " aligned, "
        + doubtful
        + " doubtful, "
        + errors.size()
        + " bad"
        + (skipped > 0 ? "; " + skipped + " had been done already" : "");
  }
}
