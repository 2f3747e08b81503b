package org.isophase.job.stack.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Verdict;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.assembly.Restart;
import org.isophase.image.AffineTransform;
import org.isophase.results.Table;

/**
 * {@code sections.csv}. A section is mirrored in x if it lies face down, then turned, then shifted.
 */
final class SectionTable {
  static final String NAME = "sections.csv";
  static final List<String> COLUMNS = List.of("name", "verdict", "x", "y", "angle", "face");

  private SectionTable() {}

  /** The row of a section with a rigid pose in the volume. */
  static List<String> row(String name, Verdict verdict, AffineTransform pose) {
    double angle = Math.toDegrees(Math.atan2(-pose.linear(0, 1), pose.linear(1, 1)));
    return List.of(
        name,
        verdict.word(),
        cell(pose.offset()[0]),
        cell(pose.offset()[1]),
        cell(angle),
        pose.determinant() < 0 ? "down" : "up");
  }

  /** The poses of a corrected table. */
  static List<AffineTransform> read(Path file, List<String> names, FormatContext context)
      throws InputException {
    Table table = Table.read(file, List.of("name", "x", "y", "angle", "face"), List.of(), context);
    List<AffineTransform> poses = new ArrayList<>();
    for (int row : Restart.rows(table, file, names, List.of("x", "y", "angle"))) {
      if (!table.text(row, "face").matches("(?i)up|down")) {
        throw new InputException(
            file, "line " + table.line(row) + " has no face", "write up or down");
      }
      double face = table.text(row, "face").equalsIgnoreCase("down") ? -1 : 1;
      double angle = Math.toRadians(table.number(row, "angle"));
      poses.add(
          AffineTransform.of(
              new double[] {
                face * Math.cos(angle), -Math.sin(angle), face * Math.sin(angle), Math.cos(angle)
              },
              new double[] {table.number(row, "x"), table.number(row, "y")}));
    }
    return poses;
  }

  private static String cell(double value) {
    return Table.cellOf(Math.round(1e7 * value) / 1e7);
  }
}
