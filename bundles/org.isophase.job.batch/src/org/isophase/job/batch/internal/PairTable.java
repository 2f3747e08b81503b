package org.isophase.job.batch.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.PairOptions;
import org.isophase.results.ResultFolder;
import org.isophase.results.Table;
import org.isophase.results.job.Option;

/** Reads the rows of a batch. */
final class PairTable {
  /** The options that a row can give, by the columns that hold their values, in order. */
  static final Map<List<String>, Option<?>> OPTIONS = options();

  static final List<String> COLUMNS =
      Stream.concat(
              OPTIONS.keySet().stream().flatMap(List::stream), Stream.of("name", "model", "method"))
          .toList();

  private static final int MOST_NAME_BYTES = 200;

  private PairTable() {}

  /** The rows below the first line that has the columns {@code fixed} and {@code moving}. */
  static List<Row> read(Path file, Procedure defaults, FormatContext context)
      throws InputException {
    Table table = Table.read(file, List.of("fixed", "moving"), COLUMNS, context);
    warnOfUnused(file, table, context);
    Set<String> taken =
        new HashSet<>(Set.of(Cohort.SUMMARY, ResultFolder.REPORT, ResultFolder.SUMMARY));
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      String given = table.text(i, "name");
      String name = given.isEmpty() ? String.format(Locale.ROOT, "%04d", i + 1) : given;
      String fault =
          table.overflows(i) ? "it has more cells than there are columns" : fault(name, taken);
      rows.add(new Row(table, i, name, defaults, fault));
    }
    if (rows.isEmpty()) {
      throw new InputException(file, "it holds no pair", "add a row for each");
    }
    return rows;
  }

  /** Labels and landmarks only measure a row, unless their column says that they guide it. */
  private static Map<List<String>, Option<?>> options() {
    Map<List<String>, Option<?>> options = new LinkedHashMap<>();
    options.put(List.of("fixed"), PairOptions.FIXED);
    options.put(List.of("moving"), PairOptions.MOVING);
    for (Option<?> option : PairOptions.FURTHER) {
      String key = option.key();
      switch (key) {
        case "fixed-points", "moving-points" -> {}
        case "check-fixed", "check-moving" -> {
          String side = key.substring("check-".length());
          List.of(key, side + "-points", side + "-landmarks")
              .forEach(column -> options.put(List.of(column), option));
        }
        case "check-labels" -> options.put(sides("labels"), option);
        case "also" ->
            List.of(key, "also-2", "also-3").forEach(stem -> options.put(sides(stem), option));
        default -> options.put(option.arity() == 2 ? sides(key) : List.of(key), option);
      }
    }
    return Collections.unmodifiableMap(options);
  }

  private static List<String> sides(String stem) {
    return List.of("fixed-" + stem, "moving-" + stem);
  }

  /**
   * A table may hold anything else of the study, but a column of files is probably meant for us.
   */
  private static void warnOfUnused(Path file, Table table, FormatContext context) {
    List<String> known = COLUMNS.stream().map(column -> column.replace("-", "")).toList();
    for (String column : table.columns()) {
      if (!known.contains(column)
          && IntStream.range(0, table.size()).anyMatch(row -> namesFile(table, row, column))) {
        context.warn(
            file,
            "its column '"
                + column
                + "' names files and is not used; labels and landmarks go into fixed-labels,"
                + " moving-labels, fixed-points and moving-points");
      }
    }
  }

  private static boolean namesFile(Table table, int row, String column) {
    try {
      return table.path(row, column).filter(Files::isRegularFile).isPresent();
    } catch (InputException _) {
      return false;
    }
  }

  /** Some file systems tell neither letter cases nor the spellings of an accent apart. */
  private static String fault(String name, Set<String> taken) {
    if (name.matches("(?s)\\..*|.*[/\\\\\\p{Cntrl}].*|\\w:.*")
        || name.getBytes(StandardCharsets.UTF_8).length > MOST_NAME_BYTES) {
      return "its name is no plain folder name: it is very long, begins with a dot or a drive, or"
          + " has a slash";
    }
    return taken.add(Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT))
        ? ""
        : "its name is taken";
  }
}
