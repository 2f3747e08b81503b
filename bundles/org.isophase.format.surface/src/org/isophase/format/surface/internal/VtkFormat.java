package org.isophase.format.surface.internal;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.GeometryFormat;
import org.isophase.image.PixelType;
import org.osgi.service.component.annotations.Component;

/**
 * VTK's legacy files of polygonal data or an unstructured grid. They are written as version 4.2.
 */
@Component(name = "org.isophase.format.surface.vtk", service = GeometryFormat.class)
public final class VtkFormat extends MeshFormat {
  /** Makes the service. */
  public VtkFormat() {
    super("legacy VTK", ".vtk");
  }

  @Override
  boolean starts(Path file, String head) {
    return head.regionMatches(true, 0, "# vtk DataFile", 0, 14);
  }

  @Override
  Mesh decode(MeshInput in) {
    return new VtkReader(in).read();
  }

  @Override
  boolean holds(Mesh mesh) {
    return true;
  }

  @Override
  boolean keepsValuesOf(Mesh mesh) {
    return mesh.ofCorners().stream().allMatch(data -> data.role() == Attribute.Role.NORMAL);
  }

  @Override
  void encode(Mesh mesh, MeshOutput out) throws IOException {
    boolean grid = mesh.notes().containsKey(VtkReader.GRID);
    boolean text = mesh.notes().containsKey(VtkReader.TEXT);
    out.text("# vtk DataFile Version 4.2\n" + mesh.marked(mesh.note(VtkReader.TITLE)) + "\n");
    out.text(
        (text ? "ASCII" : "BINARY") + "\nDATASET " + (grid ? "UNSTRUCTURED_GRID\n" : "POLYDATA\n"));
    if (!text) {
      out.useBinary(ByteOrder.BIG_ENDIAN);
    }
    out.text(mesh.note(VtkReader.VERBATIM));
    array("POINTS " + mesh.size() + " " + name(mesh.points()), mesh.points(), out);
    MeshCells cells = mesh.cells();
    Ints order = new Ints();
    for (String section : grid ? List.of("CELLS") : VtkReader.SECTIONS) {
      int[] members =
          IntStream.range(0, cells.size())
              .filter(cell -> grid || section(cells, cell).equals(section))
              .toArray();
      if (members.length > 0) {
        out.text(
            section
                + " "
                + members.length
                + " "
                + Arrays.stream(members).mapToLong(cell -> cells.length(cell) + 1).sum()
                + "\n");
        for (int cell : members) {
          order.add(cell);
          out.number(PixelType.INT32, cells.length(cell));
          for (int corner = 0; corner < cells.length(cell); corner++) {
            out.number(PixelType.INT32, cells.vertex(cell, corner));
          }
          out.endRow();
        }
        out.text(text ? "" : "\n");
      }
    }
    if (grid && cells.size() > 0) {
      double[] kinds = Arrays.stream(cells.kinds()).asDoubleStream().toArray();
      array(
          "CELL_TYPES " + cells.size(),
          new Attribute("", Attribute.Role.PLAIN, PixelType.INT32, 1, kinds),
          out);
    }
    data(
        "CELL_DATA",
        mesh.ofCells().stream().map(data -> data.picked(order.toArray())).toList(),
        mesh,
        out);
    data("POINT_DATA", mesh.ofPoints(), mesh, out);
  }

  private static String section(MeshCells cells, int cell) {
    int kind = cells.kinds()[cell];
    return VtkReader.SECTIONS.get(
        kind == MeshCells.STRIP ? 3 : cells.isFace(cell) ? 2 : kind > MeshCells.POINTS ? 1 : 0);
  }

  private static void data(String owner, List<Attribute> all, Mesh mesh, MeshOutput out)
      throws IOException {
    if (all.isEmpty()) {
      return;
    }
    out.text(owner + " " + all.getFirst().size() + "\n");
    List<Attribute> fields = new ArrayList<>();
    for (Attribute data : all) {
      if (!data.declaration().isEmpty()) {
        array(data.declaration().replace("\0", name(data)), data, out);
      } else if (data.role() == Attribute.Role.NORMAL
          && !mesh.notes().containsKey(VtkReader.TITLE)) {
        array("NORMALS Normals " + name(data), data, out);
      } else {
        fields.add(data);
      }
    }
    out.text(mesh.note(VtkReader.VERBATIM + owner));
    out.text(fields.isEmpty() ? "" : "FIELD FieldData " + fields.size() + "\n");
    for (Attribute data : fields) {
      array(data.name() + " " + data.width() + " " + data.size() + " " + name(data), data, out);
    }
  }

  private static void array(String declaration, Attribute data, MeshOutput out) throws IOException {
    out.text(declaration + "\n");
    for (int i = 0; i < data.size(); i++) {
      out.entry(data, i);
      out.endRow();
    }
    out.text(out.isBinary() ? "\n" : "");
  }

  private static String name(Attribute data) {
    return VtkReader.TYPES.get(data.type().ordinal()).replaceFirst("\\|.*", "");
  }
}
