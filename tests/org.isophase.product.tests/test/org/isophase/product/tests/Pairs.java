package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.io.Spreadsheet;
import org.isophase.testkit.Phantom;

/** Small pairs with known shifts, and the reading of a batch's results. */
final class Pairs {
  private Pairs() {}

  /** Writes {@code pairs.csv}, whose row {@code pN} has a shift of N + 1 pixels. */
  static void write(Path folder, int rows) throws IOException {
    Phantom head = Phantom.head(2, 96, 1);
    Scans.write(folder.resolve("fixed.nii"), head.on(Grid.of(96, 96), 0.005, 99));
    StringBuilder table = new StringBuilder("name,fixed,moving\n");
    for (int row = 0; row < rows; row++) {
      Scans.write(
          folder.resolve(row + ".nii"),
          head.moved(AffineTransform.translation(row + 1, 0)).on(Grid.of(96, 96), 0.005, row));
      table.append("p" + row + ",fixed.nii," + row + ".nii\n");
    }
    Files.writeString(folder.resolve("pairs.csv"), table);
  }

  static List<String> column(Path output, String name) throws IOException {
    List<Spreadsheet.Line> lines =
        Spreadsheet.readings(Files.readString(output.resolve("summary.csv"))).get(2);
    int at = lines.getFirst().cells().indexOf(name);
    return lines.stream()
        .skip(1)
        .map(line -> at < line.cells().size() ? line.cells().get(at) : "")
        .toList();
  }

  static void assertSame(Path expected, Path found, int rows) throws IOException {
    for (String name :
        Stream.concat(
                Stream.of("summary.csv"),
                IntStream.range(0, rows).mapToObj(row -> "p" + row + "/transform.tfm"))
            .toList()) {
      assertEquals(
          Files.readString(expected.resolve(name)), Files.readString(found.resolve(name)), name);
    }
  }
}
