package org.isophase.job.batch.internal;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.results.ResultFolder;

/**
 * How a row stands.
 *
 * @param verdict {@code aligned}, {@code doubtful}, {@code error}, or {@code pending} for another
 *     shard's unfinished row
 * @param skipped whether its result was there already
 */
record RowState(
    Row row,
    String verdict,
    String error,
    String reasons,
    String model,
    double similarity,
    boolean skipped) {
  /** The verdicts, those that need a look first. */
  static final List<String> ORDER = List.of("doubtful", "error", "pending", "aligned");

  static RowState failed(Row row, String error) {
    return new RowState(
        row, "error", error.replaceAll("\\p{Cntrl}", " "), "", "", Double.NaN, false);
  }

  static RowState pending(Row row) {
    return new RowState(row, "pending", "", "", "", Double.NaN, false);
  }

  /** From the summary in a row's folder; empty if that is damaged. */
  static Optional<RowState> read(Row row, Path folder, boolean skipped) {
    try {
      JsonObject result =
          JsonParser.parseString(Files.readString(folder.resolve(ResultFolder.SUMMARY)))
              .getAsJsonObject();
      String reasons =
          result.getAsJsonArray("reasons").asList().stream()
              .map(JsonElement::getAsString)
              .collect(Collectors.joining(" "));
      return Optional.of(
          new RowState(
              row,
              result.get("verdict").getAsString(),
              "",
              reasons,
              result.get("model").getAsString(),
              result.getAsJsonObject("similarity").get("after").getAsDouble(),
              skipped));
    } catch (IOException | RuntimeException _) {
      return Optional.empty();
    }
  }

  /** Counts rows. */
  static Tally tally(List<RowState> states) {
    return new Tally(
        count(states, "aligned"),
        count(states, "doubtful"),
        (int) states.stream().filter(RowState::skipped).count(),
        states.stream()
            .filter(state -> !state.error.isEmpty())
            .map(state -> "row " + state.row.name() + ": " + state.error)
            .toList());
  }

  static int count(List<RowState> states, String verdict) {
    return (int) states.stream().filter(state -> state.verdict.equals(verdict)).count();
  }

  /** Whether the row is yet to be done. */
  boolean isPending() {
    return verdict.equals("pending");
  }
}
