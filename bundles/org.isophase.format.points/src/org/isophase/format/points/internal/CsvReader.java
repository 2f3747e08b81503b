package org.isophase.format.points.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.Vectors;
import org.isophase.io.Space;
import org.isophase.io.Spreadsheet;

/** Finds the table of points in a text, whatever its separator, decimal mark and title lines. */
final class CsvReader {
  static final List<String> AXES = List.of("x", "y", "z");

  private static final Pattern UNIT = Pattern.compile("[ _]*[(\\[]?(mm|px)[)\\]]?$");
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand )?totals?|sum|mean|average):?");
  private static final String LAYOUT =
      "give a header row with the columns x, y and, for a volume, z, in LPS millimetres";

  private record Row(long line, List<String> cells) {
    int column(String axis) {
      return cells.stream()
          .map(cell -> UNIT.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst(""))
          .toList()
          .indexOf(axis);
    }

    /** 3D Slicer names the columns after the directions in which they grow. */
    Row renamed(String directions) {
      List<String> names = new ArrayList<>(cells);
      for (int axis = 0; axis < 3; axis++) {
        int at = column(directions.substring(axis, axis + 1));
        if (at >= 0) {
          names.set(at, AXES.get(axis));
        }
      }
      return new Row(line, names);
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private CsvReader() {}

  static PointTable read(String text, Path file) throws InputException {
    return read(text, 1, file);
  }

  /** The text's first line has this number in the file. */
  static PointTable read(String text, int firstLine, Path file) throws InputException {
    List<List<Row>> readings =
        Spreadsheet.readings(text).stream()
            .map(
                lines ->
                    lines.stream()
                        .map(line -> new Row(line.number() + firstLine - 1, line.cells()))
                        .toList())
            .toList();
    for (List<Row> rows : readings) {
      for (int i = 0; i < Math.min(rows.size(), 50); i++) {
        if (rows.get(i).column("x") >= 0 && rows.get(i).column("y") >= 0) {
          return table(rows.get(i), rows.subList(i + 1, rows.size()), file);
        }
        for (String axes : List.of("lps", "ras")) {
          Row header = rows.get(i).renamed(axes);
          if (AXES.stream().allMatch(axis -> header.column(axis) >= 0)) {
            PointTable table = table(header, rows.subList(i + 1, rows.size()), file);
            return axes.equals("ras") ? table.moved(Space.RAS) : table;
          }
        }
      }
    }
    for (List<Row> rows : readings) {
      int width = rows.isEmpty() ? 0 : rows.getFirst().cells.size();
      if ((width == 2 || width == 3)
          && rows.getFirst().cells.stream()
              .noneMatch(cell -> Double.isNaN(Spreadsheet.number(cell)))) {
        return table(new Row(0, AXES.subList(0, width)), rows, file);
      }
    }
    throw new InputException(
        file, "no table of points is found in it, or a quote is not closed", LAYOUT);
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
      double[] point =
          axes.stream().mapToDouble(column -> Spreadsheet.number(row.cell(column))).toArray();
      if (row.cells.size() > header.cells.size()) {
        throw new InputException(
            file,
            "line " + row.line + " has more cells than there are columns",
            "name every column, and do not use commas both between cells and as decimal marks");
      }
      if (isSummary(row, point, points)) {
        continue;
      }
      if (!Double.isNaN(Vectors.length(point))) {
        points.add(point);
        cells.add(others.stream().map(row::cell).toList());
      } else if (!row.cell(0).startsWith("#")) {
        throw new InputException(
            file,
            "line "
                + row.line
                + " has '"
                + axes.stream()
                    .map(row::cell)
                    .filter(cell -> Double.isNaN(Spreadsheet.number(cell)))
                    .findFirst()
                    .orElse("")
                    .replaceFirst("(?s)(.{40}).+", "$1…")
                + "' for a coordinate",
            "write a plain number, or remove the line");
      }
    }
    if (points.isEmpty()) {
      throw new InputException(file, "it holds no point", "add a row for each");
    }
    return PointTable.of(points).withColumns(others.stream().map(header::cell).toList(), cells);
  }

  /** A spreadsheet's row of sums or means. Its numbers tell it from a point of such a name. */
  private static boolean isSummary(Row row, double[] numbers, List<double[]> above) {
    if (above.size() < 2 || row.cells.stream().noneMatch(SUMMARY.asMatchPredicate())) {
      return false;
    }
    double[] sums = above.stream().reduce(Vectors::plus).orElseThrow();
    // The cells may be shown with few digits, or be left empty.
    double slack = 1e-3 * above.stream().mapToDouble(Vectors::length).sum() + 0.05;
    return IntStream.of(1, above.size())
        .anyMatch(
            count ->
                IntStream.range(0, sums.length)
                    .noneMatch(axis -> Math.abs(numbers[axis] - sums[axis] / count) > slack));
  }
}
