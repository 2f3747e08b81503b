package org.isophase.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;

/** Tables as spreadsheets save them, and cells that are safe to hand to one. */
public final class Spreadsheet {
  private static final String SEPARATORS = "\t;,| ";
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][+-]?\\d{1,2}|[eE][+-]?0\\d\\d)?");

  /** A row that is not blank, without its empty last cells. */
  public record Line(long number, List<String> cells) {}

  private Spreadsheet() {}

  /** The rows of a text under each separator in turn; none where it does not parse. */
  public static List<List<Line>> readings(String text) {
    return separators().stream().map(separator -> first(text, separator, Long.MAX_VALUE)).toList();
  }

  /** What may stand between cells, the likeliest to be meant first. */
  public static List<Character> separators() {
    return SEPARATORS.chars().mapToObj(separator -> (char) separator).toList();
  }

  /** At most so many rows from the top; none if they do not parse. */
  public static List<Line> first(String text, char separator, long count) {
    try {
      return lines(text, separator).limit(count).toList();
    } catch (UncheckedIOException _) {
      return List.of();
    }
  }

  /** The value of a cell, with either decimal mark; NaN if it has none. */
  public static double number(String cell) {
    return NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
  }

  /** A spreadsheet would run a text that begins like a formula. */
  public static String inert(String text) {
    return text.matches("(?s)\\s*[=+@-].*") && Double.isNaN(number(text)) ? "'" + text : text;
  }

  /** Opens a table for writing, in UTF-8 and with plain line ends. */
  public static CSVPrinter printer(Path file, char separator) throws IOException {
    return new CSVPrinter(
        Files.newBufferedWriter(file),
        CSVFormat.DEFAULT.builder().setDelimiter(separator).setRecordSeparator('\n').get());
  }

  /** Writes rows of texts as CSV. */
  public static void write(Path file, List<String> header, List<List<String>> rows)
      throws IOException {
    try (var out = printer(file, ',')) {
      out.printRecord(header);
      for (List<String> row : rows) {
        out.printRecord(row.stream().map(Spreadsheet::inert));
      }
    }
  }

  /**
   * The rows, each parsed when it is asked for. An {@link UncheckedIOException} tells of a quote
   * that is not closed.
   */
  public static Stream<Line> lines(String text, char separator) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(separator != ' ')
            .setTrailingData(true)
            .get();
    try {
      CSVParser parser = CSVParser.parse(text, format);
      return parser.stream()
          .map(record -> new Line(parser.getCurrentLineNumber(), cells(record, separator)))
          .filter(line -> !line.cells.isEmpty());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> cells(CSVRecord record, char separator) {
    List<String> cells =
        new ArrayList<>(
            record.stream()
                .map(String::strip)
                .filter(cell -> separator != ' ' || !cell.isEmpty())
                .toList());
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }
}
