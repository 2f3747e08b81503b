package org.isophase.format.surface.internal;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The faces and lines of a mesh. The arrays must not change.
 *
 * @param kinds VTK's code for each cell
 * @param starts each cell's first corner, and at last the number of corners
 * @param vertices the vertex of each corner
 */
record MeshCells(int[] kinds, int[] starts, int[] vertices) {
  static final int POINTS = 2;
  static final int LINE = 4;
  static final int STRIP = 6;
  static final int POLYGON = 7;

  private static final int TRIANGLE = 5;
  private static final int QUAD = 9;
  private static final int TETRAHEDRON = 10;
  private static final int HEXAHEDRON = 12;
  private static final int WEDGE = 13;
  private static final int PYRAMID = 14;

  /** Collects cells, corner by corner. */
  static final class Builder {
    private final Ints kinds = new Ints();
    private final Ints starts = new Ints();
    private final Ints vertices = new Ints();

    void start(int kind) {
      kinds.add(kind);
      starts.add(vertices.size());
    }

    void add(int vertex) {
      vertices.add(vertex);
    }

    int size() {
      return kinds.size();
    }

    MeshCells build() {
      starts.add(vertices.size());
      return new MeshCells(kinds.toArray(), starts.toArray(), vertices.toArray());
    }
  }

  int size() {
    return kinds.length;
  }

  int length(int cell) {
    return starts[cell + 1] - starts[cell];
  }

  int vertex(int cell, int corner) {
    return vertices[starts[cell] + corner];
  }

  boolean isFace(int cell) {
    return switch (kinds[cell]) {
      case TRIANGLE, STRIP, POLYGON, QUAD -> true;
      default -> false;
    };
  }

  /** Whether every cell passes a test. */
  boolean all(IntPredicate test) {
    for (int cell = 0; cell < size(); cell++) {
      if (!test.test(cell)) {
        return false;
      }
    }
    return true;
  }

  /** The three corners of one of a face's {@code length - 2} triangles, in its sense. */
  int[] triangle(int cell, int index) {
    int at = starts[cell] + index;
    return kinds[cell] != STRIP
        ? new int[] {starts[cell], at + 1, at + 2}
        : new int[] {at + index % 2, at + 1 - index % 2, at + 2};
  }

  /** A cell's corners for a format without strips: one list, or one for each triangle. */
  List<int[]> polygons(int cell) {
    return kinds[cell] == STRIP
        ? IntStream.range(0, length(cell) - 2).mapToObj(k -> triangle(cell, k)).toList()
        : List.of(corners(cell));
  }

  int[] corners(int cell) {
    int[] corners = new int[length(cell)];
    for (int i = 0; i < corners.length; i++) {
      corners[i] = starts[cell] + i;
    }
    return corners;
  }

  /** A cell's corners in the order that keeps its outside out in a mirror. */
  int[] mirrored(int cell) {
    int n = length(cell);
    IntUnaryOperator order =
        switch (kinds[cell]) {
          case TRIANGLE, POLYGON, QUAD -> i -> (n - i) % n;
          case TETRAHEDRON, PYRAMID -> i -> i < n - 1 ? n - 2 - i : i;
          case HEXAHEDRON, WEDGE -> i -> (i + n / 2) % n;
          default -> i -> i;
        };
    return IntStream.range(0, n).map(i -> starts[cell] + order.applyAsInt(i)).toArray();
  }
}
