package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.osgi.service.component.annotations.Component;

/** ITK's transforms in HDF5, as ANTs and 3D Slicer write composites. */
@Component(name = "org.isophase.format.transform.hdf5")
public final class Hdf5Format implements TransformFormat {
  @Override
  public String name() {
    return "ITK HDF5 transform";
  }

  @Override
  public List<String> ids() {
    return List.of("hdf5", "h5");
  }

  @Override
  public List<String> extensions() {
    return List.of(".h5", ".hdf5");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, 8), Hdf5Writer.signature());
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(
        file, () -> ItkEntry.whole(Hdf5Reader.entries(file, context), context.workers()));
  }

  @Override
  public List<Transform> readAll(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file, () -> ItkEntry.all(Hdf5Reader.entries(file, context), context.workers()));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform
        || fixedToMoving instanceof DisplacementField field
            && field.grid().shape().size() < Samples.MAX_BYTES / 32;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    ItkEntry entry =
        fixedToMoving instanceof DisplacementField field
            ? ItkEntry.of(
                field.on(
                    context.fixedGrid().orElse(field.grid()).withDimension(field.dimension()),
                    context.workers()),
                context.workers())
            : ItkEntry.of((AffineTransform) fixedToMoving);
    Files.write(file, new Hdf5Writer(entry).bytes());
  }
}
