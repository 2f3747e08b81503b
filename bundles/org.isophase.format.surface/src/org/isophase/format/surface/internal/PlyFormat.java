package org.isophase.format.surface.internal;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;
import org.osgi.service.component.annotations.Component;

/** Stanford's polygon files, in text or in binary. Other elements than vertices and faces stay. */
@Component(name = "org.isophase.format.surface.ply", service = GeometryFormat.class)
public final class PlyFormat extends MeshFormat {
  private static final String FORMAT = "ply.format";
  private static final String COMMENTS = "ply.comments";
  private static final String OTHER_HEADER = "ply.other-header";
  private static final String OTHER_DATA = "ply.other-data";
  private static final String TEXTURE = "texcoord";

  /** The two names of each pixel type, in their order. PLY has no whole numbers of 64 bits. */
  private static final List<String> TYPES =
      List.of(
          "uchar|uint8",
          "char|int8",
          "ushort|uint16",
          "short|int16",
          "uint|uint32",
          "int|int32",
          "",
          "",
          "float|float32",
          "double|float64");

  /** A property; {@code counter} is the type of a list's length. */
  private record Property(String name, PixelType type, Optional<PixelType> counter) {}

  private record Element(
      String name, double count, List<Property> properties, StringBuilder header) {}

  /** Makes the service. */
  public PlyFormat() {
    super("PLY", ".ply");
  }

  @Override
  boolean starts(Path file, String head) {
    return head.startsWith("ply\n") || head.startsWith("ply\r");
  }

  @Override
  Mesh decode(MeshInput in) {
    Damage.unless(in.line().equals("ply"), "it is not a PLY file, whatever its name says");
    Map<String, String> notes = new HashMap<>();
    List<Element> elements = header(in, notes);
    order(notes.getOrDefault(FORMAT, "")).ifPresent(in::useBinary);
    List<Attribute> ofPoints = new ArrayList<>();
    List<Attribute> ofCells = new ArrayList<>();
    var cells = new MeshCells.Builder();
    var textures = DoubleStream.builder();
    for (Element element : elements) {
      int start = in.position();
      List<Attribute> values = rows(element, in, cells, textures);
      switch (element.name) {
        case "vertex" -> ofPoints.addAll(values);
        case "face" -> ofCells.addAll(values);
        case "tristrips" -> throw new Damage("its faces are strips", "export it as polygons");
        default -> {
          notes.merge(OTHER_HEADER, element.header.toString(), String::concat);
          notes.merge(
              OTHER_DATA,
              in.isBinary() ? in.since(start) : in.since(start).strip() + "\n",
              String::concat);
        }
      }
    }
    Attribute points =
        joined(ofPoints, "", Attribute.Role.PLAIN)
            .orElseThrow(() -> new Damage("its vertices lack x, y or z"));
    for (List<Attribute> data : List.of(ofPoints, ofCells)) {
      joined(data, "n", Attribute.Role.NORMAL).ifPresent(data::addFirst);
    }
    double[] corners = textures.build().toArray();
    return new Mesh(
        points,
        cells.build(),
        ofPoints,
        ofCells,
        corners.length == 0
            ? List.of()
            : List.of(new Attribute(TEXTURE, Attribute.Role.PLAIN, PixelType.FLOAT32, 2, corners)),
        Mesh.spaceIn(notes.getOrDefault(COMMENTS, "")),
        notes);
  }

  private static List<Element> header(MeshInput in, Map<String, String> notes) {
    List<Element> elements = new ArrayList<>();
    var comments = new StringBuilder();
    for (String line = in.line(); !line.equals("end_header"); line = in.line()) {
      String[] words = line.strip().split("\\s+");
      switch (words[0]) {
        case "format" -> notes.put(FORMAT, words[1]);
        case "element" ->
            elements.add(
                new Element(
                    words[1],
                    Numbers.one(words[2]),
                    new ArrayList<>(),
                    new StringBuilder(line + "\n")));
        case "property" -> {
          Element element = elements.get(elements.size() - 1);
          element.header.append(line).append('\n');
          element.properties.add(
              words[1].equals("list")
                  ? new Property(words[4], type(words[3]), Optional.of(type(words[2])))
                  : new Property(words[2], type(words[1]), Optional.empty()));
        }
        default -> comments.append(line).append('\n');
      }
    }
    notes.put(COMMENTS, comments.toString());
    return elements;
  }

  /** Reads an element, and returns its properties that are no lists. */
  private static List<Attribute> rows(
      Element element, MeshInput in, MeshCells.Builder cells, DoubleStream.Builder textures) {
    int count = in.count(element.count);
    in.count(element.count * element.properties.size());
    double[][] columns = new double[element.properties.size()][count];
    boolean face = element.name.equals("face");
    for (int row = 0; row < count; row++) {
      for (int k = 0; k < columns.length; k++) {
        Property property = element.properties.get(k);
        if (property.counter.isEmpty()) {
          columns[k][row] = in.number(property.type);
          continue;
        }
        double[] list = in.numbers(property.type, in.number(property.counter.get()));
        if (face && property.name.startsWith("vertex_ind")) {
          cells.start(MeshCells.POLYGON);
          for (double vertex : list) {
            cells.add((int) vertex);
          }
        } else if (face && property.name.equals(TEXTURE)) {
          Arrays.stream(list).forEach(textures);
        } else if (face || element.name.equals("vertex")) {
          throw new Damage(
              "its list '" + property.name + "' is not supported", "export it without");
        }
      }
    }
    return IntStream.range(0, columns.length)
        .filter(k -> element.properties.get(k).counter.isEmpty())
        .mapToObj(
            k ->
                new Attribute(
                    element.properties.get(k).name,
                    Attribute.Role.PLAIN,
                    element.properties.get(k).type,
                    1,
                    columns[k]))
        .toList();
  }

  /** Takes three properties out of a list, whose names end in x, y and z. */
  private static Optional<Attribute> joined(
      List<Attribute> data, String prefix, Attribute.Role role) {
    List<Attribute> axes =
        Stream.of("x", "y", "z")
            .flatMap(axis -> data.stream().filter(one -> one.name().equals(prefix + axis)).limit(1))
            .toList();
    if (axes.size() < 3) {
      return Optional.empty();
    }
    data.removeAll(axes);
    double[] values = new double[3 * axes.getFirst().size()];
    Arrays.setAll(values, i -> axes.get(i % 3).values()[i / 3]);
    return Optional.of(
        new Attribute(prefix.isEmpty() ? "" : "Normals", role, axes.getFirst().type(), 3, values));
  }

  private static PixelType type(String word) {
    return Stream.of(PixelType.values())
        .filter(type -> word.matches(TYPES.get(type.ordinal())))
        .findFirst()
        .orElseThrow(() -> new Damage("'" + word + "' is no type of PLY"));
  }

  private static Optional<ByteOrder> order(String format) {
    return switch (format) {
      case "ascii" -> Optional.empty();
      case "binary_little_endian" -> Optional.of(ByteOrder.LITTLE_ENDIAN);
      case "binary_big_endian" -> Optional.of(ByteOrder.BIG_ENDIAN);
      default -> throw new Damage("its header names no known format");
    };
  }

  @Override
  boolean holds(Mesh mesh) {
    return mesh.cells().all(mesh.cells()::isFace);
  }

  @Override
  boolean keepsValuesOf(Mesh mesh) {
    return mesh.ofCorners().stream().allMatch(data -> data.role() == Attribute.Role.NORMAL);
  }

  @Override
  void encode(Mesh mesh, MeshOutput out) throws IOException {
    MeshCells cells = mesh.cells();
    String format = mesh.notes().getOrDefault(FORMAT, "binary_little_endian");
    List<Attribute> ofPoints =
        storable(Stream.concat(Stream.of(mesh.points()), mesh.ofPoints().stream()));
    List<Attribute> ofCells = storable(mesh.ofCells().stream());
    Optional<Attribute> textures =
        mesh.ofCorners().stream().filter(data -> data.name().equals(TEXTURE)).findFirst();
    PixelType counter =
        cells.all(cell -> cells.length(cell) < 128) ? PixelType.UINT8 : PixelType.INT32;
    out.text("ply\nformat " + format + " 1.0\n" + mesh.note(COMMENTS));
    out.text(
        mesh.markMissingFrom(mesh.note(COMMENTS)).map(mark -> "comment " + mark + "\n").orElse(""));
    out.text("element vertex " + mesh.size() + "\n" + properties(ofPoints));
    out.text(
        "element face "
            + IntStream.range(0, cells.size()).map(cell -> cells.polygons(cell).size()).sum()
            + "\n");
    out.text("property list " + name(counter) + " int vertex_indices\n");
    out.text(textures.isPresent() ? "property list " + name(counter) + " float texcoord\n" : "");
    out.text(properties(ofCells) + mesh.note(OTHER_HEADER) + "end_header\n");
    order(format).ifPresent(out::useBinary);
    for (int vertex = 0; vertex < mesh.size(); vertex++) {
      endRow(ofPoints, vertex, out);
    }
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int[] corners : cells.polygons(cell)) {
        out.number(counter, corners.length);
        for (int corner : corners) {
          out.number(PixelType.INT32, cells.vertices()[corner]);
        }
        if (textures.isPresent()) {
          out.number(counter, 2 * corners.length);
          for (int corner : corners) {
            out.entry(textures.get(), corner);
          }
        }
        endRow(ofCells, cell, out);
      }
    }
    out.text(mesh.note(OTHER_DATA));
  }

  private static void endRow(List<Attribute> data, int index, MeshOutput out) throws IOException {
    for (Attribute attribute : data) {
      out.entry(attribute, index);
    }
    out.endRow();
  }

  private static List<Attribute> storable(Stream<Attribute> data) {
    return data.map(
            one ->
                name(one.type()).isEmpty()
                    ? new Attribute(
                        one.name(), one.role(), PixelType.FLOAT64, one.width(), one.values())
                    : one)
        .toList();
  }

  private static String properties(List<Attribute> data) {
    var text = new StringBuilder();
    for (Attribute one : data) {
      for (int k = 0; k < one.width(); k++) {
        String name =
            one.name().isEmpty() || one.role() == Attribute.Role.NORMAL
                ? (one.name().isEmpty() ? "" : "n") + "xyz".charAt(k)
                : one.width() == 1 ? one.name() : one.name() + "_" + k;
        text.append("property " + name(one.type()) + " " + name + "\n");
      }
    }
    return text.toString();
  }

  private static String name(PixelType type) {
    return TYPES.get(type.ordinal()).replaceFirst("\\|.*", "");
  }
}
