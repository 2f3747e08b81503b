package org.isophase.job.batch.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.results.ParsedJson;
import org.isophase.results.Redaction;
import org.isophase.results.StoredResult;

/**
 * How a row stands.
 *
 * @param cells its line of the summary, by column; the verdict is {@code aligned}, {@code
 *     doubtful}, {@code error}, or {@code pending} for another shard's unfinished row
 * @param error as the user is told it, with the folders that the summary leaves out
 * @param skipped whether its result was there already
 */
record RowState(Map<String, String> cells, String error, boolean skipped) {
  /** The verdicts, those that need a look first. */
  static final List<String> ORDER = List.of("doubtful", "error", "pending", "aligned");

  static RowState failed(Row row, Path folder, String error) {
    String line = error.replaceAll("\\p{Cntrl}", " ");
    List<Path> named = Stream.concat(row.paths().stream(), Stream.of(folder)).toList();
    Map<String, String> cells = asked(row, "error");
    cells.put("error", new Redaction(named).apply(line));
    return new RowState(cells, line, false);
  }

  static RowState pending(Row row) {
    return new RowState(asked(row, "pending"), "", false);
  }

  /** From the summary in a row's folder; empty if that is damaged. */
  static Optional<RowState> read(Path folder) {
    return StoredResult.find(folder).map(result -> new RowState(found(result), "", false));
  }

  /** The same with the methods as the row names them. */
  static Optional<RowState> read(Row row, Path folder) {
    Optional<RowState> state = read(folder);
    state.ifPresent(found -> found.cells.put("method", pending(row).cell("method")));
    return state;
  }

  /** Counts rows. */
  static Tally tally(List<RowState> states) {
    return new Tally(
        count(states, "aligned"),
        count(states, "doubtful"),
        (int) states.stream().filter(RowState::skipped).count(),
        states.stream()
            .filter(state -> !state.error.isEmpty())
            .map(state -> "row " + state.cell("name") + ": " + state.error)
            .toList());
  }

  static int count(List<RowState> states, String verdict) {
    return (int) states.stream().filter(state -> state.cell("verdict").equals(verdict)).count();
  }

  /** This state as that of a row that was not registered again. */
  RowState asSkipped() {
    return new RowState(cells, error, true);
  }

  String cell(String column) {
    return cells.getOrDefault(column, "");
  }

  /** A figure; NaN if the row lacks it. */
  double number(String column) {
    return cell(column).isEmpty() ? Double.NaN : Double.parseDouble(cell(column));
  }

  /** Whether the row is yet to be done. */
  boolean isPending() {
    return cell("verdict").equals("pending");
  }

  private static Map<String, String> asked(Row row, String verdict) {
    Map<String, String> cells =
        new HashMap<>(Map.of("name", row.name(), "verdict", verdict, "model", row.cell("model")));
    cells.put(
        "method",
        row.cell("method").isEmpty()
            ? String.join(",", row.defaults().methods())
            : row.cell("method"));
    for (String side : List.of("fixed", "moving")) {
      cells.put(side, row.cell(side).replaceAll("(?s)^.*[/\\\\](?=[^/\\\\])|[/\\\\]+$", ""));
    }
    return cells;
  }

  private static Map<String, String> found(StoredResult result) {
    ParsedJson summary = result.summary();
    Map<String, String> cells = new HashMap<>();
    cells.put("name", String.valueOf(result.folder().getFileName()));
    for (String side : List.of("fixed", "moving")) {
      result.input(side).ifPresent(input -> cells.put(side, input.name()));
    }
    cells.put("model", summary.text("model"));
    cells.put(
        "method",
        summary.objects("stages").stream()
            .map(stage -> stage.text("method"))
            .collect(Collectors.joining(",")));
    cells.put("verdict", summary.text("verdict"));
    cells.put("reasons", String.join(" ", summary.texts("reasons")));
    cells.put("similarity", figure(result.similarity()));
    cells.put("dice", figure(summary.object("dice").number("mean")));
    cells.put("landmarkError", figure(summary.object("landmarkError").number("mean")));
    return cells;
  }

  private static String figure(double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.4f", value);
  }
}
