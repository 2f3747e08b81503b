package org.isophase.results;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;

/** A table with a header, read however a spreadsheet or an editor saved it. Immutable. */
public record Table(Path file, List<String> header, List<Spreadsheet.Line> lines) {
  /** A title and notes may stand above the header, but not more lines than this. */
  private static final int MOST_LINES_ABOVE = 50;

  /**
   * Reads the rows below the first line that has some columns. Names of columns match whatever
   * their letter case, spaces, hyphens and underscores.
   *
   * @param required the columns by which the header is known
   * @param optional further columns that will be asked for, and so must not occur twice
   */
  public static Table read(
      Path file, List<String> required, List<String> optional, FormatContext context)
      throws InputException {
    List<String> wanted = required.stream().map(Table::folded).toList();
    for (List<Spreadsheet.Line> lines : Spreadsheet.readings(text(file, context))) {
      for (int i = 0; i < Math.min(lines.size(), MOST_LINES_ABOVE); i++) {
        List<String> header = lines.get(i).cells().stream().map(Table::folded).toList();
        if (header.containsAll(wanted)) {
          for (String column : Stream.concat(required.stream(), optional.stream()).toList()) {
            if (header.indexOf(folded(column)) != header.lastIndexOf(folded(column))) {
              throw new InputException(file, "two columns are called " + column, "rename one");
            }
          }
          return new Table(file, header, lines.subList(i + 1, lines.size()));
        }
      }
    }
    throw new InputException(
        file,
        "it has no header with the column"
            + (required.size() > 1 ? "s " : " ")
            + String.join(" and ", required)
            + ", or a quote is not closed",
        "begin it with a row such as " + String.join(",", required));
  }

  /**
   * Writes rows of texts as CSV. A text that a spreadsheet would run as a formula is made inert.
   */
  public static void write(Path file, List<String> header, List<List<String>> rows)
      throws IOException {
    Spreadsheet.write(file, header, rows);
  }

  /** A number as a cell, in full and with no exponent. */
  public static String cellOf(double value) {
    return Numbers.spelled("", value);
  }

  /** The columns, in lower case and without spaces, hyphens and underscores. */
  public List<String> columns() {
    return header;
  }

  /** The number of rows, blank ones not counted. */
  public int size() {
    return lines.size();
  }

  /** The line of the file on which a row, counted from 0, ends. */
  public long line(int row) {
    return lines.get(row).number();
  }

  /** Whether a row has more cells than there are columns, as an unquoted separator gives it. */
  public boolean overflows(int row) {
    return lines.get(row).cells().size() > header.size();
  }

  /** A cell's text; empty if the table lacks the column. */
  public String text(int row, String column) {
    List<String> cells = lines.get(row).cells();
    int at = header.indexOf(folded(column));
    String cell = at >= 0 && at < cells.size() ? cells.get(at) : "";
    // This undoes what keeps a written cell from running as a formula.
    return cell.startsWith("'") && Spreadsheet.inert(cell.substring(1)).equals(cell)
        ? cell.substring(1)
        : cell;
  }

  /** A cell's number, with either decimal mark; NaN if it has none. */
  public double number(int row, String column) {
    return Spreadsheet.number(text(row, column));
  }

  /**
   * The file that a cell names, from the table's folder. A table made on Windows has backslashes.
   */
  public Optional<Path> path(int row, String column) throws InputException {
    String text = text(row, column);
    Path base = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    try {
      Path path = base.resolve(text);
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(Files.exists(path) ? path : base.resolve(text.replace('\\', '/')));
    } catch (InvalidPathException _) {
      throw new InputException(
          "line " + line(row), "its " + column + " cell is no file name", "correct it");
    }
  }

  private static String text(Path file, FormatContext context) throws InputException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new InputException(file, "it is not an ordinary file", "name a table");
    }
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
      if (head.isEmpty()) {
        throw new InputException(file, "the file is empty", "copy or export it again");
      }
      if (head.equals("PK\3\4")) {
        throw new InputException(file, "it is a workbook", "save it as CSV");
      }
      return TextFile.read(file, context);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  private static String folded(String column) {
    return column.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "");
  }
}
