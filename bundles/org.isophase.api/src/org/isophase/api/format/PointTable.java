package org.isophase.api.format;

import java.util.Collections;
import java.util.List;
import org.isophase.image.Transform;

/** Points in LPS, each with the texts that its file keeps beside it, such as a label. Immutable. */
public final class PointTable {
  private final int dimension;
  private final List<double[]> points;
  private final List<String> columns;
  private final List<List<String>> cells;

  private PointTable(List<double[]> points, List<String> columns, List<List<String>> cells) {
    if (points.isEmpty()
        || cells.size() != points.size()
        || cells.stream().anyMatch(row -> row.size() != columns.size())
        || points.stream().anyMatch(point -> point.length != points.getFirst().length)) {
      throw new IllegalArgumentException(
          "A table needs points of one dimension, each with a cell for every column");
    }
    this.dimension = points.getFirst().length;
    this.points = points.stream().map(double[]::clone).toList();
    this.columns = List.copyOf(columns);
    this.cells = cells.stream().<List<String>>map(List::copyOf).toList();
  }

  /** A table of at least one point and nothing else. */
  public static PointTable of(List<double[]> points) {
    return new PointTable(points, List.of(), Collections.nCopies(points.size(), List.of()));
  }

  /** These points with further columns, and one row of cells for each point. */
  public PointTable withColumns(List<String> names, List<List<String>> rows) {
    return new PointTable(points, names, rows);
  }

  /** This table with each point taken through a transform of its dimension. */
  public PointTable moved(Transform transform) {
    return new PointTable(points.stream().map(transform::apply).toList(), columns, cells);
  }

  /** The number of coordinates of a point. */
  public int dimension() {
    return dimension;
  }

  /** The number of points. */
  public int size() {
    return points.size();
  }

  /** One point's coordinates. */
  public double[] point(int index) {
    return points.get(index).clone();
  }

  /** The names of the columns other than the coordinates. */
  public List<String> columns() {
    return columns;
  }

  /** One point's texts in those columns. */
  public List<String> cells(int index) {
    return cells.get(index);
  }
}
