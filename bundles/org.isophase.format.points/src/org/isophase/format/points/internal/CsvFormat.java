package org.isophase.format.points.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointNotation.Measure;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.PointUnits;
import org.isophase.api.format.TextFile;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.NamedFormat;
import org.isophase.io.Spreadsheet;
import org.osgi.service.component.annotations.Component;

/** Points as rows of x, y and perhaps z, in LPS. */
@Component(name = "org.isophase.format.points")
public final class CsvFormat extends NamedFormat implements PointFormat {
  private static final int DIGITS = 10;

  /** Makes the service. */
  public CsvFormat() {
    super("CSV", ".csv", ".tsv");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return false;
  }

  @Override
  public PointTable read(Path file, FormatContext context) throws InputException, IOException {
    PointTable table =
        Damage.guard(file, () -> CsvReader.read(TextFile.read(file, context), 1, file, context));
    if (context.fixedGrid().filter(grid -> grid.dimension() <= 3).orElse(null)
        instanceof Grid image) {
      PointUnits.check(table, LargeGrid.of(image), file, false);
    }
    return table;
  }

  @Override
  public void write(PointTable points, Path file, FormatContext context) throws IOException {
    char separator = DataFiles.endsWith(file, ".tsv") ? '\t' : ',';
    PointNotation notation = points.notation();
    boolean titled = notation.measure() != Measure.UNSTATED && !notation.titles().isEmpty();
    boolean indices = notation.measure() == Measure.INDEX;
    PointTable written = titled || indices ? points.written() : points;
    List<Integer> positions = titled ? notation.positions() : List.of(0, 1, 2);
    List<String> titles =
        titled
            ? notation.titles()
            : CsvReader.AXES.stream()
                .limit(points.dimension())
                .map(axis -> indices ? axis + " (px)" : axis)
                .toList();
    try (var printer = Spreadsheet.printer(file, separator)) {
      printer.printRecord(row(titles, positions, points.columns()));
      for (int i = 0; i < points.size(); i++) {
        double[] point = written.point(i);
        String[] numbers = new String[point.length];
        Arrays.setAll(numbers, axis -> spelled(point[axis]));
        printer.printRecord(row(List.of(numbers), positions, points.cells(i)));
      }
    }
  }

  private static List<String> row(List<String> coordinates, List<Integer> at, List<String> others) {
    String[] cells = new String[coordinates.size() + others.size()];
    Iterator<String> rest = others.iterator();
    for (int column = 0; column < cells.length; column++) {
      int axis = at.indexOf(column);
      cells[column] =
          axis >= 0 && axis < coordinates.size()
              ? coordinates.get(axis)
              : Spreadsheet.inert(rest.next());
    }
    return List.of(cells);
  }

  private static String spelled(double value) {
    int size = (int) Math.floor(Math.log10(Math.max(Math.abs(value), 1e-30)));
    int decimals = DIGITS - 1 - size;
    long digits = Math.round(value * Math.pow(10, decimals));
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
      digits /= 10;
    }
    return BigDecimal.valueOf(digits, decimals).toPlainString();
  }
}
