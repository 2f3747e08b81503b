package org.isophase.format.surface.internal;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/** Reads the sections of a legacy VTK file, of versions 1 to 5.1. */
final class VtkReader {
  static final String TITLE = "vtk.title";
  static final String TEXT = "vtk.text";
  static final String GRID = "vtk.grid";

  /** With a section's name: what is written back as it was read. */
  static final String VERBATIM = "vtk.verbatim.";

  /** The sections of polygonal data, in the order in which values belong to their cells. */
  static final List<String> SECTIONS = List.of("VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS");

  /** The names of each pixel type, in their order; the first is written. */
  static final List<String> TYPES =
      List.of(
          "unsigned_char|vtktypeuint8",
          "char|signed_char|vtktypeint8",
          "unsigned_short|vtktypeuint16",
          "short|vtktypeint16",
          "unsigned_int|vtktypeuint32",
          "int|vtkidtype|vtktypeint32",
          "vtktypeuint64|unsigned_long",
          "vtktypeint64|long",
          "float",
          "double");

  private final MeshInput in;
  private final Map<String, String> notes = new HashMap<>();
  private final Map<String, MeshCells> sections = new HashMap<>();
  private final List<Attribute> ofPoints = new ArrayList<>();
  private final List<Attribute> ofCells = new ArrayList<>();
  private Attribute points = Attribute.ofTriples("", Attribute.Role.PLAIN, new double[0]);
  private double[] kinds = new double[0];
  private String owner = "";
  private double count;

  VtkReader(MeshInput in) {
    this.in = in;
  }

  Mesh read() {
    Damage.unless(
        in.line().toLowerCase(Locale.ROOT).contains("vtk datafile"),
        "it is not a legacy VTK file, whatever its name says");
    notes.put(TITLE, in.line());
    if (in.words()[0].equalsIgnoreCase("BINARY")) {
      in.useBinary(ByteOrder.BIG_ENDIAN);
    } else {
      notes.put(TEXT, TEXT);
    }
    while (in.hasWord()) {
      section(in.position(), in.words());
    }
    var cells = new MeshCells.Builder();
    for (String name : notes.containsKey(GRID) ? List.of("CELLS") : SECTIONS) {
      if (sections.get(name) instanceof MeshCells some) {
        for (int cell = 0; cell < some.size(); cell++) {
          cells.start(name.equals("CELLS") ? (int) kinds[cell] : some.kinds()[cell]);
          Arrays.stream(some.vertices(), some.starts()[cell], some.starts()[cell + 1])
              .forEach(cells::add);
        }
      }
    }
    return new Mesh(
        points,
        cells.build(),
        ofPoints,
        ofCells,
        List.of(),
        Mesh.spaceIn(notes.getOrDefault(TITLE, "")),
        notes);
  }

  private void section(int start, String[] words) {
    String key = words[0].toUpperCase(Locale.ROOT);
    switch (key) {
      case "DATASET" -> {
        if (words[1].equalsIgnoreCase("UNSTRUCTURED_GRID")) {
          notes.put(GRID, GRID);
        } else if (!words[1].equalsIgnoreCase("POLYDATA")) {
          throw new Damage(
              "it holds an image or a regular grid, and no mesh", "save an image as NRRD or NIfTI");
        }
      }
      case "POINTS" ->
          points = attribute("", Attribute.Role.PLAIN, words[2], 3, Numbers.one(words[1]), "");
      case "VERTICES" -> sections.put(key, cells(MeshCells.POINTS, words));
      case "LINES" -> sections.put(key, cells(MeshCells.LINE, words));
      case "POLYGONS", "CELLS" -> sections.put(key, cells(MeshCells.POLYGON, words));
      case "TRIANGLE_STRIPS" -> sections.put(key, cells(MeshCells.STRIP, words));
      case "CELL_TYPES" -> kinds = in.numbers(PixelType.INT32, Numbers.one(words[1]));
      case "POINT_DATA", "CELL_DATA" -> {
        owner = key;
        count = Numbers.one(words[1]);
      }
      case "METADATA" -> skipMetadata();
      case "FIELD" -> field(start, words);
      case "LOOKUP_TABLE" -> {
        in.numbers(PixelType.UINT8, 4 * Numbers.one(words[2]));
        notes.merge(VERBATIM + owner, in.since(start) + "\n", String::concat);
      }
      default -> data().add(attribute(key, words));
    }
  }

  private List<Attribute> data() {
    Damage.unless(!owner.isEmpty(), "it has values that belong to neither points nor cells");
    return owner.equals("POINT_DATA") ? ofPoints : ofCells;
  }

  /** In a declaration, the letter 0 stands for the type, which a move may change. */
  private Attribute attribute(String key, String[] words) {
    String start = key + " " + words[1];
    Attribute.Role plain = Attribute.Role.PLAIN;
    return switch (key) {
      case "SCALARS" -> {
        int width = words.length > 3 ? Numbers.counts(Numbers.one(words[3]))[0] : 1;
        String table = optional("LOOKUP_TABLE").map(line -> line[1]).orElse("default");
        yield attribute(
            words[1],
            plain,
            words[2],
            width,
            count,
            start + " \0 " + width + "\nLOOKUP_TABLE " + table);
      }
      case "COLOR_SCALARS" ->
          attribute(
              words[1],
              plain,
              in.isBinary() ? "unsigned_char" : "float",
              Numbers.counts(Numbers.one(words[2]))[0],
              count,
              start + " " + words[2]);
      case "TEXTURE_COORDINATES" ->
          attribute(
              words[1],
              plain,
              words[3],
              Numbers.counts(Numbers.one(words[2]))[0],
              count,
              start + " " + words[2] + " \0");
      case "VECTORS" ->
          attribute(words[1], Attribute.Role.VECTOR, words[2], 3, count, start + " \0");
      case "NORMALS" ->
          attribute(words[1], Attribute.Role.NORMAL, words[2], 3, count, start + " \0");
      case "TENSORS" ->
          attribute(words[1], Attribute.Role.TENSOR, words[2], 9, count, start + " \0");
      case "GLOBAL_IDS", "PEDIGREE_IDS" ->
          attribute(words[1], plain, words[2], 1, count, start + " \0");
      default -> throw new Damage("its section '" + key + "' is not supported", "save it without");
    };
  }

  private Attribute attribute(
      String name,
      Attribute.Role role,
      String word,
      int width,
      double entries,
      String declaration) {
    PixelType type = type(word);
    return new Attribute(name, role, type, width, in.numbers(type, width * entries), declaration);
  }

  /** The data set's own arrays, which may be texts, are kept as they are. */
  private void field(int start, String[] words) {
    for (int left = in.count(Numbers.one(words[2])); left > 0; left--) {
      String[] array = in.words();
      int width = Numbers.counts(Numbers.one(array[1]))[0];
      double entries = Numbers.one(array[2]);
      if (owner.isEmpty() && array[3].equals("string")) {
        IntStream.range(0, in.count(entries * width)).forEach(_ -> skipText());
      } else {
        boolean normals = width == 3 && array[0].equalsIgnoreCase("Normals");
        Attribute read =
            attribute(
                array[0],
                normals ? Attribute.Role.NORMAL : Attribute.Role.PLAIN,
                array[3],
                width,
                entries,
                "");
        if (!owner.isEmpty()) {
          data().add(read);
        }
      }
      optional("METADATA").ifPresent(_ -> skipMetadata());
    }
    if (owner.isEmpty()) {
      notes.merge(VERBATIM, in.since(start) + "\n", String::concat);
    }
  }

  /** In binary, the first two bits of a text's length tell how many bytes that length has. */
  private void skipText() {
    if (!in.isBinary()) {
      in.line();
      return;
    }
    int first = (int) in.number(PixelType.UINT8);
    double length = first & 63;
    for (int left = (8 >> (first >> 6)) - 1; left > 0; left--) {
      length = 256 * length + in.number(PixelType.UINT8);
    }
    in.seek(in.position() + in.count(length));
  }

  /** It holds cached ranges, and ends at a blank line. */
  private void skipMetadata() {
    boolean ended = false;
    while (!ended && in.remaining() > 0) {
      ended = in.line().isBlank();
    }
  }

  /** The words of the next line, if it starts with a key. */
  private Optional<String[]> optional(String key) {
    int start = in.position();
    if (in.hasWord() && in.remaining() >= key.length()) {
      int at = in.position();
      in.seek(at + key.length());
      if (in.since(at).equalsIgnoreCase(key)) {
        in.seek(at);
        return Optional.of(in.words());
      }
    }
    in.seek(start);
    return Optional.empty();
  }

  private MeshCells cells(int kind, String[] words) {
    var cells = new MeshCells.Builder();
    double size = Numbers.one(words[1]);
    if (optional("OFFSETS").orElse(null) instanceof String[] line) {
      double[] offsets = in.numbers(type(line[1]), size);
      double[] vertices = in.numbers(type(in.words()[1]), Numbers.one(words[2]));
      for (int cell = 0; cell + 1 < offsets.length; cell++) {
        Damage.unless(offsets[cell] <= offsets[cell + 1], "its cells are out of order");
        cells.start(kind);
        Arrays.stream(vertices, (int) offsets[cell], (int) offsets[cell + 1])
            .forEach(vertex -> cells.add((int) vertex));
      }
      return cells.build();
    }
    for (int left = in.count(size); left > 0; left--) {
      cells.start(kind);
      for (double vertex : in.numbers(PixelType.INT32, in.number(PixelType.INT32))) {
        cells.add((int) vertex);
      }
    }
    return cells.build();
  }

  private static PixelType type(String word) {
    return Stream.of(PixelType.values())
        .filter(type -> word.toLowerCase(Locale.ROOT).matches(TYPES.get(type.ordinal())))
        .findFirst()
        .orElseThrow(
            () ->
                new Damage(
                    "its values of the type '" + word + "' are not supported",
                    "save it without them"));
  }
}
