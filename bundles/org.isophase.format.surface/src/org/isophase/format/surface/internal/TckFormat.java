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
import java.util.Set;
import java.util.StringJoiner;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Space;
import org.osgi.service.component.annotations.Component;

/** MRtrix's streamlines, which are in RAS. NaN ends a streamline, and infinity the file. */
@Component(name = "org.isophase.format.surface.tck", service = GeometryFormat.class)
public final class TckFormat extends MeshFormat {
  private static final String MAGIC = "mrtrix tracks";
  private static final String HEADER = "tck.header";

  /** The numbers of the streamlines without a point, which files of weights count too. */
  private static final String EMPTY = "tck.empty";

  /** Makes the service. */
  public TckFormat() {
    super("MRtrix tracks", ".tck");
  }

  @Override
  boolean starts(Path file, String head) {
    return head.startsWith(MAGIC);
  }

  @Override
  Mesh decode(MeshInput in) {
    Damage.unless(
        in.line().equals(MAGIC), "it is not an MRtrix track file, whatever its name says");
    var kept = new StringBuilder();
    Map<String, String> fields = new HashMap<>();
    for (String line = in.line(); !line.equals("END"); line = in.line()) {
      String[] pair = line.split("\\s*:\\s*", 2);
      if (pair.length == 2 && pair[0].matches("file|datatype|count")) {
        fields.put(pair[0], pair[1].toLowerCase(Locale.ROOT));
      } else {
        kept.append(line).append('\n');
      }
    }
    String datatype = fields.getOrDefault("datatype", "");
    String place = fields.getOrDefault("file", "");
    Damage.unless(
        datatype.matches("float(32|64)[lb]e") && place.matches("\\. +\\d{1,9}"),
        "its header does not say where its points are, or that they are real numbers");
    PixelType type = datatype.contains("32") ? PixelType.FLOAT32 : PixelType.FLOAT64;
    in.seek(Integer.parseInt(place.substring(1).strip()));
    in.useBinary(datatype.endsWith("le") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    double[] points = new double[in.remaining() / type.bytes()];
    var cells = new MeshCells.Builder();
    var empty = new StringJoiner(" ");
    int count = 0;
    int lines = 0;
    for (boolean open = false; ; ) {
      double[] point = in.numbers(type, 3);
      if (Double.isInfinite(point[0])) {
        break;
      } else if (Double.isNaN(point[0])) {
        if (!open) {
          empty.add(Integer.toString(lines));
        }
        lines++;
        open = false;
      } else {
        if (!open) {
          cells.start(MeshCells.LINE);
        }
        open = true;
        System.arraycopy(point, 0, points, 3 * count, 3);
        cells.add(count++);
      }
    }
    return new Mesh(
        new Attribute("", Attribute.Role.PLAIN, type, 3, Arrays.copyOf(points, 3 * count)),
        cells.build(),
        List.of(),
        List.of(),
        List.of(),
        Optional.of(Space.RAS),
        Map.of(HEADER, kept.toString(), EMPTY, empty.toString()));
  }

  @Override
  boolean holds(Mesh mesh) {
    return mesh.space().isPresent()
        && mesh.cells().size() > 0
        && mesh.cells().all(cell -> mesh.cells().kinds()[cell] == MeshCells.LINE);
  }

  @Override
  void encode(Mesh given, MeshOutput out) throws IOException {
    Mesh mesh = given.inRas();
    Set<String> empty = mesh.note(EMPTY).isEmpty() ? Set.of() : Set.of(mesh.note(EMPTY).split(" "));
    int lines = mesh.cells().size() + empty.size();
    PixelType type =
        mesh.points().type() == PixelType.FLOAT64 && mesh.notes().containsKey(HEADER)
            ? PixelType.FLOAT64
            : PixelType.FLOAT32;
    String header =
        MAGIC
            + "\n"
            + mesh.note(HEADER)
            + "datatype: Float"
            + 8 * type.bytes()
            + "LE\ncount: "
            + lines
            + "\nfile: . ";
    int start = (header.length() + 32) / 16 * 16;
    header += start + "\nEND\n";
    out.text(header + "\0".repeat(start - header.length()));
    out.useBinary(ByteOrder.LITTLE_ENDIAN);
    for (int line = 0, cell = 0; line <= lines; line++) {
      if (line < lines && !empty.contains(Integer.toString(line))) {
        for (int corner = 0; corner < mesh.cells().length(cell); corner++) {
          for (double value : mesh.points().get(mesh.cells().vertex(cell, corner))) {
            out.number(type, value);
          }
        }
        cell++;
      }
      for (int axis = 0; axis < 3; axis++) {
        out.number(type, line < lines ? Double.NaN : Double.POSITIVE_INFINITY);
      }
    }
  }
}
