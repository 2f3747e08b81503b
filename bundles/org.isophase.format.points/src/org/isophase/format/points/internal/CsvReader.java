package org.isophase.format.points.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.Vectors;

/** Finds the table of points in a text, whatever its separator, decimal mark and title lines. */
final class CsvReader {
  static final List<String> AXES = List.of("x", "y", "z");

  private static final String SEPARATORS = "\t;,| ";
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,2})?");
  private static final Pattern UNIT = Pattern.compile("[ _]*[(\\[]?(mm|px)[)\\]]?$");
  private static final String LAYOUT =
      "give a header row with the columns x, y and, for a volume, z, in LPS millimetres";

  private record Row(long line, List<String> cells) {
    int column(String axis) {
      return cells.stream()
          .map(cell -> UNIT.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst(""))
          .toList()
          .indexOf(axis);
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private CsvReader() {}

  static PointTable read(String text, Path file) throws InputException {
    List<List<Row>> readings =
        SEPARATORS.chars().mapToObj(separator -> rows(text, (char) separator)).toList();
    for (List<Row> rows : readings) {
      for (int i = 0; i < Math.min(rows.size(), 50); i++) {
        if (rows.get(i).column("x") >= 0 && rows.get(i).column("y") >= 0) {
          return table(rows.get(i), rows.subList(i + 1, rows.size()), file);
        }
      }
    }
    for (List<Row> rows : readings) {
      int width = rows.isEmpty() ? 0 : rows.getFirst().cells.size();
      if ((width == 2 || width == 3)
          && rows.getFirst().cells.stream().noneMatch(cell -> Double.isNaN(number(cell)))) {
        return table(new Row(0, AXES.subList(0, width)), rows, file);
      }
    }
    throw new InputException(
        file, "no table of points is found in it, or a quote is not closed", LAYOUT);
  }

  /** The value of a cell, with either decimal mark; NaN if it has none. */
  static double number(String cell) {
    return NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
  }

  /**
   * The rows that are not blank, without their empty last cells; none if the text does not parse
   * with this separator.
   */
  private static List<Row> rows(String text, char separator) {
    List<Row> rows = new ArrayList<>();
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(separator != ' ')
            .setTrailingData(true)
            .get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        List<String> cells =
            new ArrayList<>(
                record.stream()
                    .map(String::strip)
                    .filter(cell -> separator != ' ' || !cell.isEmpty())
                    .toList());
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
          cells.removeLast();
        }
        if (!cells.isEmpty()) {
          rows.add(new Row(parser.getCurrentLineNumber(), cells));
        }
      }
      return rows;
    } catch (IOException | UncheckedIOException _) {
      return List.of();
    }
  }

  private static PointTable table(Row header, List<Row> rows, Path file) throws InputException {
    List<Integer> axes = AXES.stream().map(header::column).filter(column -> column >= 0).toList();
    List<Integer> others =
        IntStream.range(0, header.cells.size())
            .filter(column -> !axes.contains(column))
            .boxed()
            .toList();
    if (AXES.stream()
        .anyMatch(
            axis -> new Row(0, others.stream().map(header::cell).toList()).column(axis) >= 0)) {
      throw new InputException(
          file, "a coordinate has two columns", "rename the ones that should stay as they are");
    }
    List<double[]> points = new ArrayList<>();
    List<List<String>> cells = new ArrayList<>();
    for (Row row : rows) {
      double[] point = axes.stream().mapToDouble(column -> number(row.cell(column))).toArray();
      if (row.cells.size() > header.cells.size()) {
        throw new InputException(
            file,
            "line " + row.line + " has more cells than there are columns",
            "name every column, and do not use commas both between cells and as decimal marks");
      }
      if (!Double.isNaN(Vectors.length(point))) {
        points.add(point);
        cells.add(others.stream().map(row::cell).toList());
      } else if (!row.cell(0).startsWith("#")) {
        throw new InputException(
            file, "line " + row.line + " lacks a number for a coordinate", "correct or remove it");
      }
    }
    if (points.isEmpty()) {
      throw new InputException(file, "it holds no point", "add a row for each");
    }
    return PointTable.of(points).withColumns(others.stream().map(header::cell).toList(), cells);
  }
}
