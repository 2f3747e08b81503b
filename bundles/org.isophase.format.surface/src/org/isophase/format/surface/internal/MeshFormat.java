package org.isophase.format.surface.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;

/** A format of meshes. What one of them reads, any other writes if it has such cells. */
abstract class MeshFormat extends NamedFormat implements GeometryFormat {
  /** The numbers are held in double precision, before and after the move. */
  private static final int MEMORY_PER_BYTE = 8;

  MeshFormat(String name, String extension) {
    super(name, List.of(extension.substring(1)), extension);
  }

  abstract Mesh decode(MeshInput in) throws IOException;

  abstract boolean holds(Mesh mesh);

  abstract void encode(Mesh mesh, MeshOutput out) throws IOException;

  /** Whether a file that starts so is of this format. */
  abstract boolean starts(Path file, String head);

  @Override
  public boolean recognises(Path file, byte[] head) {
    return starts(file, new String(head, StandardCharsets.ISO_8859_1));
  }

  @Override
  public Geometry read(Path file, FormatContext context) throws InputException, IOException {
    context.checkSize(file, Files.size(file), MEMORY_PER_BYTE, PixelType.UINT8);
    return Damage.guard(file, () -> decode(new MeshInput(Files.readAllBytes(file))));
  }

  @Override
  public boolean canWrite(Geometry geometry) {
    return geometry instanceof Mesh mesh && holds(mesh);
  }

  @Override
  public void write(Geometry geometry, Path file, FormatContext context) throws IOException {
    Mesh mesh = (Mesh) geometry;
    if (mesh.notes().keySet().stream().noneMatch(key -> key.startsWith(ids().getFirst() + "."))
        && !keepsValuesOf(mesh)) {
      context.warn(
          file.getFileName(),
          name() + " has no place for some values of the vertices or faces, so they are left out");
    }
    try (var out = new MeshOutput(Files.newOutputStream(file))) {
      encode(mesh, out);
    }
  }

  /** Whether all attributes of another format's mesh are written, but for normals. */
  boolean keepsValuesOf(Mesh mesh) {
    return Stream.of(mesh.ofPoints(), mesh.ofCells(), mesh.ofCorners())
        .flatMap(List::stream)
        .allMatch(data -> data.role() == Attribute.Role.NORMAL);
  }
}
