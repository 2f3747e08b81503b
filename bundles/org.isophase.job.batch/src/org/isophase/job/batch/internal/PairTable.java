package org.isophase.job.batch.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.ResultFolder;
import org.isophase.results.Table;

/** Reads the rows of a batch. */
final class PairTable {
  static final List<String> COLUMNS =
      List.of("fixed", "moving", "name", "model", "method", "initial", "fixed-mask", "moving-mask");
  static final List<String> FILE_COLUMNS =
      COLUMNS.stream().filter(column -> !column.matches("name|model|method")).toList();

  private static final int MOST_NAME_BYTES = 200;

  private PairTable() {}

  /** The rows below the first line that has the columns {@code fixed} and {@code moving}. */
  static List<Row> read(Path file, Procedure defaults, FormatContext context)
      throws InputException {
    Table table = Table.read(file, COLUMNS.subList(0, 2), COLUMNS, context);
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
