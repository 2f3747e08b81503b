package org.isophase.format.surface.internal;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.stream.DoubleStream;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/** Wavefront's polygons and lines. Groups, materials and comments stay before their faces. */
@Component(name = "org.isophase.format.surface.obj", service = GeometryFormat.class)
public final class ObjFormat extends MeshFormat {
  /** The text above the vertices; with a number, the text before one face. */
  private static final String TEXT = "obj.text";

  private static final String TEXT_NUMBER = "obj_text";
  private static final String TEXTURE = "vt";
  private static final String COLOUR = "obj_colour";

  /** Makes the service. */
  public ObjFormat() {
    super("Wavefront OBJ", ".obj");
  }

  @Override
  boolean starts(Path file, String head) {
    return false;
  }

  @Override
  Mesh decode(MeshInput in) {
    Map<String, List<double[]>> rows =
        Map.of("v", new ArrayList<>(), "vt", new ArrayList<>(), "vn", new ArrayList<>());
    List<double[]> vertices = Objects.requireNonNull(rows.get("v"));
    List<double[]> textures = Objects.requireNonNull(rows.get("vt"));
    List<double[]> normals = Objects.requireNonNull(rows.get("vn"));
    List<double[]> cornerTextures = new ArrayList<>();
    List<double[]> cornerNormals = new ArrayList<>();
    var cells = new MeshCells.Builder();
    var textNumbers = DoubleStream.builder();
    Map<String, String> notes = new HashMap<>();
    var text = new StringBuilder();
    while (in.hasWord()) {
      var whole = new StringBuilder(in.line());
      while (whole.charAt(whole.length() - 1) == '\\' && in.hasWord()) {
        whole.replace(whole.length() - 1, whole.length(), " ").append(in.line());
      }
      String line = whole.toString();
      var words =
          new StringTokenizer(line.indexOf('#') > 0 ? line.substring(0, line.indexOf('#')) : line);
      String key = words.hasMoreTokens() ? words.nextToken() : "";
      if (rows.get(key) instanceof List<double[]> list) {
        if (notes.isEmpty()) {
          notes.put(TEXT, text.toString());
          text.setLength(0);
        }
        double[] row = new double[words.countTokens()];
        Arrays.setAll(row, _ -> MeshInput.parse(words.nextToken()));
        Damage.unless(row.length >= (list == textures ? 1 : 3), "a line lacks a coordinate");
        list.add(row);
      } else if (key.equals("f") || key.equals("l") || key.equals("p")) {
        if (!text.isEmpty()) {
          notes.put(TEXT + notes.size(), text.toString());
          text.setLength(0);
        }
        textNumbers.add(notes.size() - 1);
        cells.start(
            key.equals("f")
                ? MeshCells.POLYGON
                : key.equals("l") ? MeshCells.LINE : MeshCells.POINTS);
        while (words.hasMoreTokens()) {
          String[] parts = Arrays.copyOf(words.nextToken().split("/"), 3);
          cells.add(index(parts[0], vertices));
          cornerTextures.add(row(parts[1], textures));
          cornerNormals.add(row(parts[2], normals));
        }
      } else if (key.matches("curv2?|surf|vp")) {
        throw new Damage("it has free-form curves or surfaces", "export it as polygons");
      } else {
        text.append(line).append('\n');
      }
    }
    boolean coloured = !vertices.isEmpty() && vertices.stream().allMatch(row -> row.length >= 6);
    List<Attribute> ofCorners = new ArrayList<>();
    if (cornerTextures.stream().anyMatch(row -> row.length > 0)) {
      int width = textures.stream().anyMatch(row -> row.length > 2) ? 3 : 2;
      ofCorners.add(attribute(TEXTURE, Attribute.Role.PLAIN, cornerTextures, 0, width));
    }
    List<Attribute> ofPoints = new ArrayList<>();
    if (cornerNormals.stream().anyMatch(row -> row.length > 0)) {
      ofCorners.add(attribute("Normals", Attribute.Role.NORMAL, cornerNormals, 0, 3));
    } else if (normals.size() == vertices.size()) {
      ofPoints.add(attribute("Normals", Attribute.Role.NORMAL, normals, 0, 3));
    }
    if (coloured) {
      ofPoints.add(attribute(COLOUR, Attribute.Role.PLAIN, vertices, 3, 3));
    }
    return new Mesh(
        attribute("", Attribute.Role.PLAIN, vertices, 0, 3),
        cells.build(),
        ofPoints,
        notes.size() > 1
            ? List.of(
                new Attribute(
                    TEXT_NUMBER,
                    Attribute.Role.PLAIN,
                    PixelType.INT32,
                    1,
                    textNumbers.build().toArray()))
            : List.of(),
        ofCorners,
        Mesh.spaceIn(notes.getOrDefault(TEXT, "")),
        notes);
  }

  /** Indices count from 1, or back from the last line so far. */
  private static int index(String word, List<double[]> rows) {
    int index = Integer.parseInt(word);
    return index < 0 ? rows.size() + index : index - 1;
  }

  private static double[] row(@Nullable String word, List<double[]> rows) {
    return word == null || word.isEmpty() ? new double[0] : rows.get(index(word, rows));
  }

  /** A corner that has no row gets NaN. */
  private static Attribute attribute(
      String name, Attribute.Role role, List<double[]> rows, int first, int width) {
    double[] values = new double[rows.size() * width];
    Arrays.setAll(
        values,
        i -> {
          double[] row = rows.get(i / width);
          return row.length == 0
              ? Double.NaN
              : first + i % width < row.length ? row[first + i % width] : 0;
        });
    return new Attribute(name, role, PixelType.FLOAT32, width, values);
  }

  @Override
  boolean holds(Mesh mesh) {
    MeshCells cells = mesh.cells();
    return cells.all(cell -> cells.kinds()[cell] <= MeshCells.LINE || cells.isFace(cell));
  }

  @Override
  void encode(Mesh mesh, MeshOutput out) throws IOException {
    out.text(mesh.markMissingFrom(mesh.note(TEXT)).map(mark -> "# " + mark + "\n").orElse(""));
    out.text(mesh.note(TEXT));
    Optional<Attribute> colours = named(mesh.ofPoints(), COLOUR);
    for (int vertex = 0; vertex < mesh.size(); vertex++) {
      out.text("v");
      out.entry(mesh.points(), vertex);
      if (colours.isPresent()) {
        out.entry(colours.get(), vertex);
      }
      out.endRow();
    }
    MeshCells cells = mesh.cells();
    int[] textures = rows("vt", named(mesh.ofCorners(), TEXTURE), cells, out);
    int[] normals = rows("vn", normals(mesh.ofCorners()), cells, out);
    if (normals(mesh.ofCorners()).isEmpty()
        && normals(mesh.ofPoints()).orElse(null) instanceof Attribute own) {
      for (int vertex = 0; vertex < mesh.size(); vertex++) {
        line("vn", own, vertex, out);
      }
      Arrays.setAll(normals, corner -> cells.vertices()[corner] + 1);
    }
    Optional<Attribute> texts = named(mesh.ofCells(), TEXT_NUMBER);
    for (int cell = 0, shown = 0; cell < cells.size(); cell++) {
      for (; texts.isPresent() && shown < texts.get().values()[cell]; shown++) {
        out.text(mesh.note(TEXT + (shown + 1)));
      }
      boolean face = cells.isFace(cell);
      for (int[] corners : cells.polygons(cell)) {
        out.text(face ? "f" : cells.kinds()[cell] > MeshCells.POINTS ? "l" : "p");
        for (int corner : corners) {
          String normal = face && normals[corner] > 0 ? "/" + normals[corner] : "";
          String texture =
              textures[corner] > 0 ? "/" + textures[corner] : normal.isEmpty() ? "" : "/";
          out.text(" " + (cells.vertices()[corner] + 1) + texture + normal);
        }
        out.endRow();
      }
    }
  }

  /** Writes each different entry once, and returns each corner's number, or 0 if it has none. */
  private static int[] rows(String key, Optional<Attribute> data, MeshCells cells, MeshOutput out)
      throws IOException {
    int[] numbers = new int[cells.vertices().length];
    Map<DoubleBuffer, Integer> known = new HashMap<>();
    for (int corner = 0; data.isPresent() && corner < numbers.length; corner++) {
      double[] entry = data.get().get(corner);
      if (!Double.isNaN(entry[0])) {
        int next = known.size() + 1;
        numbers[corner] = known.computeIfAbsent(DoubleBuffer.wrap(entry), _ -> next);
        if (numbers[corner] == next) {
          line(key, data.get(), corner, out);
        }
      }
    }
    return numbers;
  }

  private static void line(String key, Attribute data, int index, MeshOutput out)
      throws IOException {
    out.text(key);
    out.entry(data, index);
    out.endRow();
  }

  private static Optional<Attribute> named(List<Attribute> data, String name) {
    return data.stream().filter(attribute -> attribute.name().equals(name)).findFirst();
  }

  private static Optional<Attribute> normals(List<Attribute> data) {
    return data.stream().filter(attribute -> attribute.role() == Attribute.Role.NORMAL).findFirst();
  }
}
