package org.isophase.format.points.internal;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointNotation.Measure;
import org.isophase.api.format.PointTable;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.io.Space;
import org.isophase.io.Spreadsheet;
import org.isophase.io.Units;

/** Finds the table of points in a text, whatever its separator, decimal mark and title lines. */
final class CsvReader {
  static final List<String> AXES = List.of("x", "y", "z");

  /** The rows among which the header is looked for. */
  private static final int TOP_ROWS = 50;

  private static final String PIXELS = "px|pix|pixels?|vox|voxels?|index";
  private static final Pattern UNIT =
      Pattern.compile(
          "(?<=^[xyzlpsra])[ _/]*+[(\\[]?(" + PIXELS + "|[mcnuµμ]m|microns?|(?<=\\W)m)[)\\]]?$");

  /** QuPath's measurements, which count from the image's corner. */
  private static final Pattern CENTROID = Pattern.compile("^centroid (?=[xy] )");

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand )?totals?|sum|mean|average):?");
  private static final String LAYOUT =
      "give a header row with the columns x, y and, for a volume, z, in LPS millimetres";

  private record Row(long line, List<String> cells) {
    int column(String axis) {
      return cells.stream()
          .map(cell -> UNIT.matcher(plain(cell)).replaceFirst(""))
          .toList()
          .indexOf(axis);
    }

    /** The unit in a column's name; empty if it has none. */
    String unit(int column) {
      return UNIT.matcher(plain(cell(column)))
          .results()
          .map(match -> match.group(1))
          .findFirst()
          .orElse("");
    }

    /** 3D Slicer names the columns after the directions in which they grow. */
    Row renamed(String directions) {
      List<String> names = new ArrayList<>(cells);
      for (int axis = 0; axis < 3; axis++) {
        int at = column(directions.substring(axis, axis + 1));
        if (at >= 0 && !directions.equals("xyz")) {
          names.set(at, AXES.get(axis) + cells.get(at).substring(1));
        }
      }
      return new Row(line, names);
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private CsvReader() {}

  private static String plain(String title) {
    return CENTROID.matcher(title.toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  /** The text's first line has this number in the file. */
  static PointTable read(String text, int firstLine, Path file, FormatContext context)
      throws InputException {
    try {
      for (char separator : Spreadsheet.separators()) {
        List<Spreadsheet.Line> top = Spreadsheet.first(text, separator, TOP_ROWS);
        for (int i = 0; i < top.size(); i++) {
          for (String axes : List.of("xyz", "lps", "ras")) {
            Row header = new Row(0, top.get(i).cells()).renamed(axes);
            if (AXES.stream()
                .limit(axes.equals("xyz") ? 2 : 3)
                .allMatch(axis -> header.column(axis) >= 0)) {
              PointTable table = table(header, rows(text, separator, firstLine, i + 1), file);
              return placed(
                  table,
                  notation(header, top.get(i).cells(), axes.equals("ras"), file),
                  file,
                  context);
            }
          }
        }
      }
      for (char separator : Spreadsheet.separators()) {
        List<String> first =
            Spreadsheet.first(text, separator, 1).stream()
                .flatMap(line -> line.cells().stream())
                .toList();
        if (first.size() / 2 == 1
            && first.stream().noneMatch(cell -> Double.isNaN(Spreadsheet.number(cell)))) {
          return table(
              new Row(0, AXES.subList(0, first.size())), rows(text, separator, firstLine, 0), file);
        }
      }
    } catch (UncheckedIOException _) {
      throw new InputException(file, "a quote is not closed", "close it, or remove it");
    }
    throw new InputException(
        file, "no table of points is found in it, or a quote is not closed", LAYOUT);
  }

  private static Iterable<Row> rows(String text, char separator, int firstLine, int skipped) {
    return Spreadsheet.lines(text, separator)
            .skip(skipped)
            .map(line -> new Row(line.number() + firstLine - 1, line.cells()))
        ::iterator;
  }

  /** A column without a unit has that of x. */
  private static PointNotation notation(Row header, List<String> titles, boolean ras, Path file)
      throws InputException {
    List<Integer> columns = AXES.stream().map(header::column).filter(at -> at >= 0).toList();
    String first = header.unit(columns.getFirst());
    List<String> units =
        columns.stream().map(header::unit).map(unit -> unit.isEmpty() ? first : unit).toList();
    boolean pixels = first.matches(PIXELS);
    if (units.stream().anyMatch(unit -> unit.matches(PIXELS) != pixels)) {
      throw new InputException(
          file,
          "some of its coordinates are in pixels, and others are not",
          "give them all in one way");
    }
    AffineTransform scale =
        AffineTransform.scaling(
            units.stream().mapToDouble(unit -> Units.millimetres(unit).orElse(1)).toArray());
    boolean corner =
        CENTROID.matcher(titles.get(columns.getFirst()).toLowerCase(Locale.ROOT)).find();
    boolean unstated = units.stream().allMatch(String::isEmpty);
    Measure measure =
        corner
            ? pixels ? Measure.PIXELS_FROM_CORNER : Measure.LENGTH_FROM_CORNER
            : pixels ? Measure.INDEX : unstated ? Measure.UNSTATED : Measure.LENGTH;
    return new PointNotation(
        measure,
        ras ? scale.then(Space.RAS) : scale,
        columns.stream().map(titles::get).toList(),
        columns);
  }

  private static PointTable placed(
      PointTable table, PointNotation notation, Path file, FormatContext context) {
    if (notation.measure().needsImage() && context.fixedGrid().isEmpty()) {
      context.warn(
          file,
          "its points are in pixels and their image is not named, so a pixel is taken for one"
              + " unit");
    }
    return table.readAs(notation, context.fixedGrid().orElse(Grid.of(1, 1)).indexToPhysical());
  }

  private static PointTable table(Row header, Iterable<Row> rows, Path file) throws InputException {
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
    long count = 0;
    for (Row row : rows) {
      count += header.cells.size();
      CellLimit.check(count);
      double[] point = new double[axes.size()];
      Arrays.setAll(point, axis -> Spreadsheet.number(row.cell(axes.get(axis))));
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
        String[] texts = new String[others.size()];
        Arrays.setAll(texts, column -> row.cell(others.get(column)));
        cells.add(List.of(texts));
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
    boolean named = false;
    for (String cell : row.cells) {
      named |=
          !cell.isEmpty() && Character.isLetter(cell.charAt(0)) && SUMMARY.matcher(cell).matches();
    }
    if (above.size() < 2 || !named) {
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
