package org.isophase.jobs.internal.cohort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.io.Spreadsheet;
import org.isophase.jobs.BatchJob;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.FormatList;

/** Reads the rows of a batch. */
public final class PairTable {
  private static final List<String> KNOWN =
      List.of("fixed", "moving", "name", "model", "method", "initial", "fixedmask", "movingmask");
  private static final int MOST_NAME_BYTES = 200;

  private PairTable() {}

  /** The rows below the first line that has the columns {@code fixed} and {@code moving}. */
  public static List<Row> read(Path file, Procedure defaults, FormatContext context)
      throws InputException {
    if (new String(FormatList.head(file), StandardCharsets.ISO_8859_1).startsWith("PK\3\4")) {
      throw new InputException(file, "it is a workbook", "save it as CSV");
    }
    try {
      for (List<Spreadsheet.Line> lines : Spreadsheet.readings(TextFile.read(file, context))) {
        for (int i = 0; i < Math.min(lines.size(), 50); i++) {
          List<String> header =
              lines.get(i).cells().stream()
                  .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", ""))
                  .toList();
          if (header.containsAll(KNOWN.subList(0, 2))) {
            return rows(header, lines.subList(i + 1, lines.size()), file, defaults);
          }
        }
      }
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
    throw new InputException(
        file,
        "it has no header with the columns fixed and moving, or a quote is not closed",
        "begin it with a row such as name,fixed,moving");
  }

  private static List<Row> rows(
      List<String> header, List<Spreadsheet.Line> lines, Path file, Procedure defaults)
      throws InputException {
    for (String column : KNOWN) {
      if (header.indexOf(column) != header.lastIndexOf(column)) {
        throw new InputException(file, "two columns are called " + column, "rename one");
      }
    }
    Path base = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    Set<String> taken =
        new HashSet<>(Set.of(BatchJob.SUMMARY, ResultFolder.REPORT, ResultFolder.SUMMARY));
    List<Row> rows = new ArrayList<>();
    for (Spreadsheet.Line line : lines) {
      Map<String, String> cells = new TreeMap<>();
      for (int i = 0; i < Math.min(header.size(), line.cells().size()); i++) {
        cells.put(header.get(i), line.cells().get(i));
      }
      cells.keySet().retainAll(KNOWN);
      String given = cells.getOrDefault("name", "");
      String name = given.isEmpty() ? String.format(Locale.ROOT, "%04d", rows.size() + 1) : given;
      String fault =
          line.cells().size() > header.size()
              ? "it has more cells than there are columns"
              : fault(name, taken);
      rows.add(new Row(rows.size(), line.number(), name, cells, base, defaults, fault));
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
