package org.isophase.api.format;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.isophase.image.Transform;

/** Points in LPS, each with the texts that its file keeps beside it, such as a label. Immutable. */
public final class PointTable {
  private final int dimension;
  private final double[] coordinates;
  private final List<String> columns;
  private final List<List<String>> cells;

  private PointTable(
      int dimension, double[] coordinates, List<String> columns, List<List<String>> cells) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    this.columns = columns;
    this.cells = cells;
  }

  /** A table of at least one point and nothing else. */
  public static PointTable of(List<double[]> points) {
    if (points.isEmpty()
        || points.stream().anyMatch(point -> point.length != points.getFirst().length)) {
      throw new IllegalArgumentException("A table needs points of one dimension");
    }
    int n = points.getFirst().length;
    double[] coordinates = new double[Math.multiplyExact(n, points.size())];
    int at = 0;
    for (double[] point : points) {
      System.arraycopy(point, 0, coordinates, at, n);
      at += n;
    }
    return new PointTable(n, coordinates, List.of(), Collections.nCopies(points.size(), List.of()));
  }

  /** These points with further columns, and one row of cells for each point. */
  public PointTable withColumns(List<String> names, List<List<String>> rows) {
    if (rows.size() != size() || rows.stream().anyMatch(row -> row.size() != names.size())) {
      throw new IllegalArgumentException("Each point needs a cell for every column");
    }
    return new PointTable(
        dimension,
        coordinates,
        List.copyOf(names),
        rows.stream().<List<String>>map(List::copyOf).toList());
  }

  /** This table with each point taken through a transform of its dimension. */
  public PointTable moved(Transform transform) {
    double[] moved = new double[coordinates.length];
    for (int i = 0; i < size(); i++) {
      System.arraycopy(transform.apply(point(i)), 0, moved, i * dimension, dimension);
    }
    return new PointTable(dimension, moved, columns, cells);
  }

  /** The number of coordinates of a point. */
  public int dimension() {
    return dimension;
  }

  /** The number of points. */
  public int size() {
    return cells.size();
  }

  /** One point's coordinates. */
  public double[] point(int index) {
    return Arrays.copyOfRange(
        coordinates, Objects.checkIndex(index, size()) * dimension, (index + 1) * dimension);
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
