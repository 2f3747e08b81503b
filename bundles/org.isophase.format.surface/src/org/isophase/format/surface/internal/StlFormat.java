package org.isophase.format.surface.internal;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.PixelType;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.osgi.service.component.annotations.Component;

/** Triangles, in text or in binary. Corners at one place are one vertex. */
@Component(name = "org.isophase.format.surface.stl", service = GeometryFormat.class)
public final class StlFormat extends MeshFormat {
  private static final int HEADER = 80;
  private static final int FACET = 50;
  private static final String TITLE = "stl.title";
  private static final String TEXT = "stl.text";

  /** The two bytes of a binary facet, in which some programs keep a colour. */
  private static final String EXTRA = "stl_attribute";

  private record Place(double x, double y, double z) {}

  /** Makes the service. */
  public StlFormat() {
    super("STL", ".stl");
  }

  @Override
  boolean starts(Path file, String head) {
    return head.startsWith("solid") && head.contains("facet normal");
  }

  @Override
  Mesh decode(MeshInput in) {
    // A binary file may begin with the word "solid" too, so its size decides.
    int size = in.remaining();
    in.seek(Math.min(size, HEADER + Integer.BYTES));
    String start = in.since(0);
    long facets = 0;
    for (int i = start.length() - 1; i >= HEADER; i--) {
      facets = facets << 8 | start.charAt(i);
    }
    boolean text =
        start.stripLeading().startsWith("solid") && size != HEADER + Integer.BYTES + FACET * facets;
    var corners = DoubleStream.builder();
    var extras = DoubleStream.builder();
    String title;
    if (text) {
      in.seek(0);
      in.word();
      title = in.line().strip();
      boolean ended = false;
      while (in.hasWord()) {
        String word = in.word().toLowerCase(Locale.ROOT);
        ended = word.equals("endsolid") || ended && !word.equals("facet");
        if (word.equals("vertex") && !ended) {
          Arrays.stream(in.numbers(PixelType.FLOAT32, 3)).forEach(corners);
        }
      }
      Damage.unless(ended, "the file is cut off");
    } else {
      in.useBinary(ByteOrder.LITTLE_ENDIAN);
      for (int left = in.count((double) FACET * facets) / FACET; left > 0; left--) {
        Arrays.stream(in.numbers(PixelType.FLOAT32, 12), 3, 12).forEach(corners);
        extras.add(in.number(PixelType.UINT16));
      }
      title = start.substring(0, Math.min(HEADER, start.length()));
    }
    double[] extra = extras.build().toArray();
    return welded(
        corners.build().toArray(),
        Arrays.stream(extra).allMatch(value -> value == 0)
            ? List.of()
            : List.of(new Attribute(EXTRA, Attribute.Role.PLAIN, PixelType.UINT16, 1, extra)),
        Map.of(TITLE, title, TEXT, text ? TEXT : ""));
  }

  private static Mesh welded(double[] corners, List<Attribute> ofCells, Map<String, String> notes) {
    Damage.unless(corners.length % 9 == 0, "a facet does not have three vertices");
    Map<Place, Integer> numbers = new HashMap<>();
    var points = DoubleStream.builder();
    var cells = new MeshCells.Builder();
    for (int at = 0; at < corners.length; at += 3) {
      if (at % 9 == 0) {
        cells.start(MeshCells.POLYGON);
      }
      int next = numbers.size();
      int vertex =
          numbers.computeIfAbsent(
              new Place(corners[at], corners[at + 1], corners[at + 2]), _ -> next);
      if (vertex == next) {
        Arrays.stream(corners, at, at + 3).forEach(points);
      }
      cells.add(vertex);
    }
    return new Mesh(
        Attribute.ofTriples("", Attribute.Role.PLAIN, points.build().toArray()),
        cells.build(),
        List.of(),
        ofCells,
        List.of(),
        Mesh.spaceIn(notes.getOrDefault(TITLE, "")),
        notes);
  }

  @Override
  boolean holds(Mesh mesh) {
    return mesh.cells().size() > 0 && mesh.cells().all(mesh.cells()::isFace);
  }

  @Override
  void encode(Mesh mesh, MeshOutput out) throws IOException {
    MeshCells cells = mesh.cells();
    String title = mesh.marked(mesh.note(TITLE));
    if (mesh.note(TEXT).isEmpty()) {
      out.text((title + " ".repeat(HEADER)).substring(0, HEADER));
      out.useBinary(ByteOrder.LITTLE_ENDIAN);
      out.number(
          PixelType.UINT32,
          IntStream.range(0, cells.size()).map(cell -> Math.max(0, cells.length(cell) - 2)).sum());
    } else {
      out.text("solid " + title + "\n");
    }
    Optional<Attribute> extra =
        mesh.ofCells().stream().filter(data -> data.name().equals(EXTRA)).findFirst();
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int k = 0; k < cells.length(cell) - 2; k++) {
        facet(mesh, cells.triangle(cell, k), out);
        if (out.isBinary()) {
          out.number(PixelType.UINT16, extra.isPresent() ? extra.get().values()[cell] : 0);
        }
      }
    }
    out.text(out.isBinary() ? "" : "endsolid " + title + "\n");
  }

  private static void facet(Mesh mesh, int[] corners, MeshOutput out) throws IOException {
    double[][] rows = new double[4][];
    for (int k = 0; k < 3; k++) {
      rows[k + 1] = mesh.points().get(mesh.cells().vertices()[corners[k]]);
    }
    double[] normal =
        Vectors.cross(Vectors.minus(rows[2], rows[1]), Vectors.minus(rows[3], rows[1]));
    rows[0] = Vectors.length(normal) > 0 ? Vectors.unit(normal) : normal;
    String[] words = {"facet normal", "\nouter loop\nvertex", "\nvertex", "\nvertex"};
    for (int row = 0; row < rows.length; row++) {
      out.text(out.isBinary() ? "" : words[row]);
      for (double value : rows[row]) {
        out.number(PixelType.FLOAT32, value);
      }
    }
    out.text(out.isBinary() ? "" : "\nendloop\nendfacet\n");
  }
}
