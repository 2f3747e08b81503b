package org.isophase.format.points.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TextFile;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.Spreadsheet;
import org.osgi.service.component.annotations.Component;

/** Points as rows of x, y and perhaps z, in LPS. */
@Component(name = "org.isophase.format.points")
public final class CsvFormat implements PointFormat {
  @Override
  public String name() {
    return "CSV";
  }

  @Override
  public List<String> extensions() {
    return List.of(".csv", ".tsv");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return false;
  }

  @Override
  public PointTable read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(file, () -> CsvReader.read(TextFile.read(file, context), 1, file, context));
  }

  @Override
  public void write(PointTable points, Path file, FormatContext context) throws IOException {
    char separator = DataFiles.endsWith(file, ".tsv") ? '\t' : ',';
    try (var printer = Spreadsheet.printer(file, separator)) {
      printer.printRecord(
          Stream.concat(
                  CsvReader.AXES.stream().limit(points.dimension()),
                  points.columns().stream().map(Spreadsheet::inert))
              .toList());
      for (int i = 0; i < points.size(); i++) {
        Stream<String> coordinates =
            Arrays.stream(points.point(i))
                .mapToObj(
                    value ->
                        new BigDecimal(value, new MathContext(10))
                            .stripTrailingZeros()
                            .toPlainString());
        printer.printRecord(
            Stream.concat(coordinates, points.cells(i).stream().map(Spreadsheet::inert)).toList());
      }
    }
  }
}
