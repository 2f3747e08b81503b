package org.isophase.format.points.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointTable;
import org.isophase.io.Damage;

/** The names of points, which most formats have one column for. */
final class PointLabels {
  private PointLabels() {}

  /** Points with the column {@code label}, unless no point has one. */
  static PointTable table(List<double[]> points, List<String> labels) {
    Damage.unless(!points.isEmpty(), "it holds no point");
    PointTable table = PointTable.of(points);
    return labels.stream().allMatch(String::isEmpty)
        ? table
        : table.withColumns(List.of("label"), labels.stream().map(List::of).toList());
  }

  /** A point's name, or else its number. */
  static String of(PointTable points, int index) {
    return IntStream.range(0, points.columns().size())
        .filter(column -> points.columns().get(column).matches("(?i)label|name"))
        .mapToObj(points.cells(index)::get)
        .findFirst()
        .orElse("P-" + (index + 1));
  }

  /** Points of a format whose numbers are always millimetres. */
  static PointTable inMillimetres(PointTable points) {
    PointNotation stated = PointNotation.of(PointNotation.Measure.LENGTH, points.dimension());
    return points.readAs(stated, stated.scale());
  }
}
