package org.isophase.format.surface.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.api.format.UnmappedPointException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Jacobian;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Space;
import org.isophase.tensor.Workers;

/**
 * A surface, streamlines or a mesh of solids, in the coordinates of its file.
 *
 * @param space takes those to LPS, if the file states it
 * @param notes what only the file's own format writes back, under keys that start with its name
 */
record Mesh(
    Attribute points,
    MeshCells cells,
    List<Attribute> ofPoints,
    List<Attribute> ofCells,
    List<Attribute> ofCorners,
    Optional<AffineTransform> space,
    Map<String, String> notes)
    implements Geometry {
  /** The note of a mesh whose vertices are counted in other files, so that none may be added. */
  static final String FIXED_VERTICES = "fixed-vertices";

  static final AffineTransform LPS = AffineTransform.identity(3);

  /** 3D Slicer's mark, which it puts into a title or a comment. */
  private static final Pattern SPACE = Pattern.compile("SPACE=(RAS|LPS)");

  Mesh {
    Damage.unless(points.size() > 0, "it holds no vertex");
    Damage.unless(Double.isFinite(Vectors.length(points.values())), "a vertex is not a number");
    int count = points.size();
    for (int vertex : cells.vertices()) {
      Damage.unless(
          vertex >= 0 && vertex < count, "a face or a line names a vertex that it does not have");
    }
    Damage.unless(
        ofPoints.stream().allMatch(data -> data.size() == count)
            && ofCells.stream().allMatch(data -> data.size() == cells.size())
            && ofCorners.stream().allMatch(data -> data.size() == cells.vertices().length),
        "its values do not match its vertices or faces in number");
    Damage.unless(cells.all(cell -> cells.length(cell) > 0), "a face or a line has no vertex");
  }

  /** The space that a text states. */
  static Optional<AffineTransform> spaceIn(String text) {
    return SPACE
        .matcher(text)
        .results()
        .findFirst()
        .map(m -> m.group(1).equals("RAS") ? Space.RAS : LPS);
  }

  /** The mark of this mesh's space, unless a text has one or there is none. */
  Optional<String> markMissingFrom(String text) {
    return space
        .filter(_ -> spaceIn(text).isEmpty())
        .map(known -> known.equals(LPS) ? "SPACE=LPS" : "SPACE=RAS");
  }

  /** A title that states this mesh's space. */
  String marked(String title) {
    return markMissingFrom(title).map(mark -> (mark + " " + title).strip()).orElse(title);
  }

  String note(String key) {
    return notes.getOrDefault(key, "");
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public int size() {
    return points.size();
  }

  @Override
  public Mesh moved(PointMapping mapping) throws InputException {
    Optional<AffineTransform> known = space.or(mapping::space);
    if (known.isEmpty() && spaceMatters(mapping)) {
      throw new InputException(
          mapping.file(),
          "it does not state whether its coordinates are LPS or RAS, and this transform moves them"
              + " differently",
          Remedy.of("if it comes from DICOM, ITK or 3D Slicer since 4.11, say so")
              .with("space", "lps")
              .or("if from NIfTI's coordinates or an older Slicer")
              .with("space", "ras"));
    }
    PointMapping own = mapping.between(known.orElse(LPS), known.orElse(LPS));
    Mesh stated = new Mesh(points, cells, ofPoints, ofCells, ofCorners, known, notes);
    return (own.isLinear() || notes.containsKey(FIXED_VERTICES)
            ? stated
            : Subdivision.of(stated, own))
        .through(own);
  }

  /** The same vertices in RAS. Their space must be known. */
  Mesh inRas() {
    if (space.orElseThrow().equals(Space.RAS)) {
      return this;
    }
    var none = Optional.<LargeGrid>empty();
    return new Mesh(points, cells, ofPoints, ofCells, ofCorners, Optional.of(Space.RAS), notes)
        .through(
            new PointMapping(Path.of(""), Space.RAS, Space.RAS, none, none, space, Workers.SERIAL));
  }

  @Override
  public List<double[]> polylines(LargeGrid image) {
    AffineTransform toLps = space.orElse(LPS);
    List<double[]> lines = new ArrayList<>();
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int k = 0; cells.isFace(cell) && k < cells.length(cell) - 2; k++) {
        int[] corners = cells.triangle(cell, k);
        lines.add(chain(IntStream.of(corners[0], corners[1], corners[2], corners[0]), toLps));
      }
      if (cells.kinds()[cell] == MeshCells.LINE) {
        lines.add(chain(IntStream.range(cells.starts()[cell], cells.starts()[cell + 1]), toLps));
      }
    }
    return lines;
  }

  @Override
  public boolean isSurface() {
    return !cells.all(cell -> !cells.isFace(cell));
  }

  private double[] chain(IntStream corners, AffineTransform toLps) {
    return corners
        .mapToObj(corner -> toLps.apply(points.get(cells.vertices()[corner])))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private boolean spaceMatters(PointMapping mapping) {
    Transform asRas = mapping.between(Space.RAS, Space.RAS).forward();
    try {
      return IntStream.iterate(0, i -> i < size(), i -> i + size() / 500 + 1)
          .mapToObj(points::get)
          .anyMatch(
              p ->
                  Vectors.distance(asRas.apply(p), mapping.forward().apply(p))
                      > 1e-3 * mapping.voxel());
    } catch (UnmappedPointException _) {
      return true;
    }
  }

  private Mesh through(PointMapping mapping) {
    IntFunction<AffineTransform> atVertex =
        vertex ->
            mapping.forward() instanceof AffineTransform linear
                ? linear
                : Jacobian.at(mapping.forward(), points.get(vertex), mapping.voxel() / 2);
    Workers workers = mapping.workers();
    Mesh moved =
        new Mesh(
            points.with(mapping.apply(points.values()), true),
            cells,
            turned(ofPoints, atVertex, workers),
            turned(ofCells, cell -> atVertex.apply(cells.vertex(cell, 0)), workers),
            turned(ofCorners, corner -> atVertex.apply(cells.vertices()[corner]), workers),
            space,
            notes);
    // A deformation may fold in places, so several vertices vote.
    double sense =
        IntStream.iterate(0, i -> i < size(), i -> i + size() / 25 + 1)
            .mapToDouble(vertex -> Math.signum(atVertex.apply(vertex).determinant()))
            .sum();
    return sense < 0 ? Subdivision.mirrored(moved) : moved;
  }

  private static List<Attribute> turned(
      List<Attribute> data, IntFunction<AffineTransform> jacobians, Workers workers) {
    return data.stream().map(attribute -> attribute.turned(jacobians, workers)).toList();
  }
}
