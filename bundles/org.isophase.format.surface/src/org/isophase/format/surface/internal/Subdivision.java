package org.isophase.format.surface.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.Vectors;

/**
 * Halves the edges of a mesh that a deformation would bend, until none is left. Whether an edge is
 * halved depends on its ends alone, so neighbouring faces agree and the surface stays closed. New
 * vertices follow the old ones, which keep their numbers.
 */
final class Subdivision {
  /** Bounds the work at a tear, where halving never helps. */
  private static final int MOST_GENERATIONS = 16;

  /** A mesh gains at most so many vertices, and so many more for each that it has. */
  private static final int MOST_ADDED = 1 << 17;

  private static final int MOST_GROWTH = 16;

  /** No image has a face that is so many voxels long. */
  private static final double LONGEST_EDGE = 10_000;

  private final Mesh mesh;
  private final Optional<PointMapping> mapping;
  private final Map<Long, Integer> middles = new HashMap<>();
  private final List<double[]> added = new ArrayList<>();
  private final Ints generations = new Ints();
  private final Ints vertexParents = new Ints();
  private final Ints cornerParents = new Ints();
  private final Ints addedCornerVertices = new Ints();
  private final MeshCells.Builder cells = new MeshCells.Builder();
  private final Ints cellSources = new Ints();
  private final Ints cornerSources = new Ints();

  private Subdivision(Mesh mesh, Optional<PointMapping> mapping) {
    this.mesh = mesh;
    this.mapping = mapping;
  }

  /** The mesh, still in its old place, with as many more vertices as a mapping needs. */
  static Mesh of(Mesh mesh, PointMapping mapping) throws InputException {
    var division = new Subdivision(mesh, Optional.of(mapping));
    MeshCells old = mesh.cells();
    // Dividing the faces of a mesh of solids would part them from those.
    if (!old.all(cell -> old.isFace(cell) || old.kinds()[cell] <= MeshCells.LINE)) {
      return mesh;
    }
    double shortEdge = mapping.shortEdge();
    if (old.all(cell -> isSmall(mesh, cell, shortEdge))) {
      return mesh;
    }
    for (int cell = 0; cell < old.size(); cell++) {
      mapping.workers().checkCancelled();
      if (old.isFace(cell) && !sidesFit(mesh, cell, LONGEST_EDGE * mapping.voxel())) {
        throw tooCoarse(mapping);
      }
      division.divide(cell, isSmall(mesh, cell, shortEdge));
      if (division.isFull()) {
        throw tooCoarse(mapping);
      }
    }
    return division.added.isEmpty() ? mesh : division.result();
  }

  private static InputException tooCoarse(PointMapping mapping) {
    return new InputException(
        mapping.file(),
        "its edges are far too long to follow the deformation",
        "check that it is in millimetres, and has no stray vertex");
  }

  private boolean isFull() {
    return added.size() > MOST_ADDED + (long) MOST_GROWTH * mesh.size();
  }

  /** The mesh with the sense of each face reversed. Strips become triangles. */
  static Mesh mirrored(Mesh mesh) {
    var copy = new Subdivision(mesh, Optional.empty());
    MeshCells old = mesh.cells();
    for (int cell = 0; cell < old.size(); cell++) {
      if (old.kinds()[cell] != MeshCells.STRIP) {
        copy.emit(old.kinds()[cell], cell, old.mirrored(cell));
      }
      for (int k = 0; old.kinds()[cell] == MeshCells.STRIP && k < old.length(cell) - 2; k++) {
        int[] corners = old.triangle(cell, k);
        copy.emit(MeshCells.POLYGON, cell, corners[0], corners[2], corners[1]);
      }
    }
    return copy.result();
  }

  /** Whether a cell has no edge, not even within it, that could be longer than a length. */
  private static boolean isSmall(Mesh mesh, int cell, double length) {
    MeshCells cells = mesh.cells();
    return (cells.kinds()[cell] == MeshCells.LINE || cells.length(cell) <= 3)
        && sidesFit(mesh, cell, length);
  }

  private static boolean sidesFit(Mesh mesh, int cell, double length) {
    MeshCells cells = mesh.cells();
    double[] points = mesh.points().values();
    int corners = cells.length(cell);
    boolean line = cells.kinds()[cell] == MeshCells.LINE;
    for (int corner = line ? 1 : 0; corner < corners; corner++) {
      int a = 3 * cells.vertex(cell, corner);
      int b = 3 * cells.vertex(cell, (corner + corners - 1) % corners);
      double x = points[a] - points[b];
      double y = points[a + 1] - points[b + 1];
      double z = points[a + 2] - points[b + 2];
      if (x * x + y * y + z * z > length * length) {
        return false;
      }
    }
    return true;
  }

  private void divide(int cell, boolean small) {
    MeshCells old = mesh.cells();
    int first = old.starts()[cell];
    int length = old.length(cell);
    if (!small && old.kinds()[cell] == MeshCells.LINE) {
      emit(MeshCells.LINE, cell, first);
      for (int corner = first + 1; corner < first + length; corner++) {
        divideLine(corner - 1, corner);
      }
    } else if (!small && old.isFace(cell) && isBent(cell)) {
      for (int k = 0; k < length - 2; k++) {
        divideTriangle(cell, old.triangle(cell, k));
      }
    } else {
      emit(old.kinds()[cell], cell, old.corners(cell));
    }
  }

  private boolean isBent(int face) {
    for (int k = 0; k < mesh.cells().length(face) - 2; k++) {
      if (longestBent(mesh.cells().triangle(face, k)) >= 0) {
        return true;
      }
    }
    return false;
  }

  private void divideLine(int from, int to) {
    if (middle(vertex(from), vertex(to)) < 0) {
      addCorner(to);
    } else {
      int between = cornerBetween(from, to);
      divideLine(from, between);
      divideLine(between, to);
    }
  }

  private void divideTriangle(int cell, int... corners) {
    int edge = longestBent(corners);
    if (edge < 0) {
      emit(MeshCells.POLYGON, cell, corners);
    } else {
      int between = cornerBetween(corners[edge], corners[(edge + 1) % 3]);
      divideTriangle(cell, corners[edge], between, corners[(edge + 2) % 3]);
      divideTriangle(cell, between, corners[(edge + 1) % 3], corners[(edge + 2) % 3]);
    }
  }

  /** The corner at which a triangle's longest edge to be halved starts; -1 if it has none. */
  private int longestBent(int[] corners) {
    int longest = -1;
    double most = 0;
    for (int edge = 0; edge < 3; edge++) {
      int a = vertex(corners[edge]);
      int b = vertex(corners[(edge + 1) % 3]);
      double length = Vectors.distance(point(a), point(b));
      if (length > most && middle(a, b) >= 0) {
        longest = edge;
        most = length;
      }
    }
    return longest;
  }

  /** The vertex in the middle of an edge; -1 if the edge stays whole. */
  private int middle(int one, int other) {
    int a = Math.min(one, other);
    int b = Math.max(one, other);
    // The multiplication spreads the keys, of which neighbours' would otherwise collide.
    long key = ((long) a << 32 | b) * 0x9E3779B97F4A7C15L;
    if (middles.get(key) instanceof Integer known) {
      return known;
    }
    int generation = Math.max(generation(a), generation(b)) + 1;
    if (generation > MOST_GENERATIONS
        || isFull()
        || !mapping.orElseThrow().bends(point(a), point(b))) {
      return -1;
    }
    middles.put(key, mesh.size() + added.size());
    added.add(Vectors.times(Vectors.plus(point(a), point(b)), 0.5));
    generations.add(generation);
    vertexParents.add(a);
    vertexParents.add(b);
    return mesh.size() + added.size() - 1;
  }

  private int cornerBetween(int one, int other) {
    addedCornerVertices.add(middle(vertex(one), vertex(other)));
    cornerParents.add(one);
    cornerParents.add(other);
    return mesh.cells().vertices().length + addedCornerVertices.size() - 1;
  }

  private int vertex(int corner) {
    int[] old = mesh.cells().vertices();
    return corner < old.length ? old[corner] : addedCornerVertices.get(corner - old.length);
  }

  private double[] point(int vertex) {
    return vertex < mesh.size() ? mesh.points().get(vertex) : added.get(vertex - mesh.size());
  }

  private int generation(int vertex) {
    return vertex < mesh.size() ? 0 : generations.get(vertex - mesh.size());
  }

  private void emit(int kind, int source, int... corners) {
    cells.start(kind);
    cellSources.add(source);
    for (int corner : corners) {
      addCorner(corner);
    }
  }

  private void addCorner(int corner) {
    cells.add(vertex(corner));
    cornerSources.add(corner);
  }

  private Mesh result() {
    int[] parents = vertexParents.toArray();
    return new Mesh(
        mesh.points().with(mesh.points().values(), true).extended(parents),
        cells.build(),
        mesh.ofPoints().stream().map(data -> data.extended(parents)).toList(),
        mesh.ofCells().stream().map(data -> data.picked(cellSources.toArray())).toList(),
        mesh.ofCorners().stream()
            .map(data -> data.extended(cornerParents.toArray()).picked(cornerSources.toArray()))
            .toList(),
        mesh.space(),
        mesh.notes());
  }
}
