package org.isophase.job.batch.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.isophase.report.Report;
import org.isophase.results.ResultFolder;
import org.isophase.results.Table;

/** The table and the page that sum up a batch. */
record CohortSummary(Path table, List<RowState> states) {
  private static final List<String> COLUMNS =
      List.of(
          "name",
          "fixed",
          "moving",
          "model",
          "method",
          "verdict",
          "similarity",
          "reasons",
          "error");

  /**
   * The columns of what labels and landmarks have measured, which come only if some row has them.
   */
  private static final Map<String, String> MEASURES =
      new TreeMap<>(Map.of("dice", "Dice", "landmarkError", "Landmark error"));

  /** A browser is slow to lay out more; the table has them all. */
  private static final int MOST_SHOWN = 5000;

  /** Whether a file is the summary of an earlier batch. */
  static boolean isSummary(Path file) {
    String header = String.join(",", COLUMNS);
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(header.length()), StandardCharsets.UTF_8).equals(header);
    } catch (IOException _) {
      return false;
    }
  }

  void writeSummary(Path file) throws IOException {
    List<String> columns = Stream.concat(COLUMNS.stream(), measures().stream()).toList();
    List<RowState> rows = measures().isEmpty() ? states : worstFirst();
    Table.write(
        file,
        columns,
        rows.stream().map(state -> columns.stream().map(state::cell).toList()).toList());
  }

  Report page() {
    int open = states.size() - RowState.count(states, "aligned");
    Map<String, String> facts = new LinkedHashMap<>();
    RowState.ORDER.stream()
        .filter(verdict -> RowState.count(states, verdict) > 0)
        .forEach(verdict -> facts.put(verdict, Integer.toString(RowState.count(states, verdict))));
    List<String> measures = measures();
    List<String> header =
        new ArrayList<>(List.of("Name", "Verdict", "Similarity", "Pair", "Remarks"));
    header.addAll(3, measures.stream().map(MEASURES::get).toList());
    List<List<String>> rows = new ArrayList<>();
    for (RowState state : worstFirst().stream().limit(MOST_SHOWN).toList()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  state.cell("name"),
                  state.cell("verdict"),
                  state.cell("similarity"),
                  state.cell("moving") + " onto " + state.cell("fixed"),
                  state.cell("reasons") + state.cell("error")));
      row.addAll(3, measures.stream().map(state::cell).toList());
      rows.add(row);
    }
    return new Report("The pairs of " + table.getFileName())
        .verdict(
            open == 0 ? "aligned" : "needs a look",
            open == 0
                ? List.of()
                : List.of(
                    open
                        + " of "
                        + states.size()
                        + " pairs are not known to be aligned."
                        + (measures.isEmpty() ? " They come first." : "")),
            states.size() > MOST_SHOWN
                ? List.of(
                    "only " + MOST_SHOWN + " rows are shown; " + Cohort.SUMMARY + " has them all")
                : List.of())
        .facts(facts)
        .table(
            header,
            rows,
            row ->
                row.get(2).isEmpty()
                    ? Optional.empty()
                    : Optional.of(
                        URI.create(
                            URLEncoder.encode(row.getFirst(), StandardCharsets.UTF_8)
                                    .replace("+", "%20")
                                + "/"
                                + ResultFolder.REPORT)));
  }

  private List<String> measures() {
    return MEASURES.keySet().stream()
        .filter(column -> states.stream().anyMatch(state -> !state.cell(column).isEmpty()))
        .toList();
  }

  /**
   * Labels and landmarks know better than the verdict. Rows without them come before those with
   * them, unless they are aligned.
   */
  private List<RowState> worstFirst() {
    return states.stream()
        .sorted(
            Comparator.<RowState>comparingInt(
                    state ->
                        !(state.cell("dice") + state.cell("landmarkError")).isEmpty()
                            ? 1
                            : state.cell("verdict").equals("aligned") ? 2 : 0)
                .thenComparingDouble(state -> state.number("dice"))
                .thenComparingDouble(state -> -state.number("landmarkError"))
                .thenComparingInt(state -> RowState.ORDER.indexOf(state.cell("verdict")))
                .thenComparingDouble(state -> state.number("similarity")))
        .toList();
  }
}
