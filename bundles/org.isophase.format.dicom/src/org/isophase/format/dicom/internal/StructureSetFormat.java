package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;
import org.osgi.service.component.annotations.Component;

/**
 * A radiotherapy structure set as geometry that moves. {@link DicomFormat} reads the same file as
 * labels.
 */
@Component(name = "org.isophase.format.dicom.structures")
public final class StructureSetFormat extends NamedFormat implements GeometryFormat {
  /** Makes the service. */
  public StructureSetFormat() {
    super("DICOM structure set", List.of("dicom", "rtstruct"), ".dcm");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return SopClass.STRUCTURE_SET.begins(head);
  }

  @Override
  public Geometry read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(file, () -> StructureSet.read(file));
  }

  @Override
  public boolean canWrite(Geometry geometry) {
    return geometry instanceof StructureSet;
  }

  @Override
  public void write(Geometry geometry, Path file, FormatContext context)
      throws InputException, IOException {
    var set = (StructureSet) geometry;
    Damage.guard(set.file(), () -> new StructureSetWriter(file, context).write(set));
  }
}
