package org.isophase.api.format;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;

/** Points in LPS, each with the texts that its file keeps beside it, such as a label. Immutable. */
public final class PointTable implements Geometry {
  private final int dimension;
  private final double[] coordinates;
  private final List<String> columns;
  private final List<List<String>> cells;

  private final PointNotation notation;
  private final AffineTransform writtenToLps;

  private PointTable(
      int dimension,
      double[] coordinates,
      List<String> columns,
      List<List<String>> cells,
      PointNotation notation,
      AffineTransform writtenToLps) {
    this.notation = notation;
    this.writtenToLps = writtenToLps;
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
    return new PointTable(
        n,
        coordinates,
        List.of(),
        Collections.nCopies(points.size(), List.of()),
        PointNotation.of(PointNotation.Measure.UNSTATED, n),
        AffineTransform.identity(n));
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
        rows.stream().<List<String>>map(List::copyOf).toList(),
        notation,
        writtenToLps);
  }

  /** This table with each point taken through a transform of its dimension. */
  public PointTable moved(Transform transform) {
    double[] moved = new double[coordinates.length];
    double[] result = new double[dimension];
    for (int i = 0; i < size(); i++) {
      transform.apply(point(i), result);
      System.arraycopy(result, 0, moved, i * dimension, dimension);
    }
    return new PointTable(dimension, moved, columns, cells, notation, writtenToLps);
  }

  /** Coordinates that count in their image's pixels come to count in those of the other. */
  @Override
  public PointTable moved(PointMapping mapping) throws InputException {
    if (!notation.measure().needsImage()) {
      return new PointTable(
          dimension, mapping.apply(coordinates), columns, cells, notation, writtenToLps);
    }
    PointTable placed = readAs(notation, mapping.requiredSource().indexToPhysical());
    AffineTransform toLps = notation.toLps(mapping.requiredTarget().indexToPhysical());
    return new PointTable(
        dimension, mapping.apply(placed.coordinates), columns, cells, notation, toLps);
  }

  /** The same {@link #written} numbers, understood in a notation and on an image's voxels. */
  public PointTable readAs(PointNotation other, AffineTransform indexToPhysical) {
    AffineTransform toLps = other.toLps(indexToPhysical);
    double[] placed =
        toLps.equals(writtenToLps)
            ? coordinates
            : moved(writtenToLps.inverse().then(toLps)).coordinates;
    return new PointTable(dimension, placed, columns, cells, other, toLps);
  }

  /** The same points, to be written as x, y and z in millimetres. */
  public PointTable inMillimetres() {
    PointNotation plain = PointNotation.of(PointNotation.Measure.UNSTATED, dimension);
    return new PointTable(dimension, coordinates, columns, cells, plain, plain.scale());
  }

  /** How its file wrote the coordinates. */
  public PointNotation notation() {
    return notation;
  }

  /** This table with the coordinates of its {@link #notation} in place of those in LPS. */
  public PointTable written() {
    return moved(writtenToLps.inverse()).inMillimetres();
  }

  @Override
  public List<double[]> polylines(LargeGrid image) {
    PointTable placed = readAs(notation, image.indexToPhysical());
    return IntStream.range(0, size()).mapToObj(i -> Arrays.copyOf(placed.point(i), 3)).toList();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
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
