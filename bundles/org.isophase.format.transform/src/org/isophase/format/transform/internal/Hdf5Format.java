package org.isophase.format.transform.internal;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.osgi.service.component.annotations.Component;

/** ITK's transforms in HDF5, as ANTs and 3D Slicer write composites. They are read through jHDF. */
@Component(name = "org.isophase.format.transform.hdf5", service = TransformFormat.class)
public final class Hdf5Format extends ItkFormat {
  /** Makes the service. */
  public Hdf5Format() {
    super("ITK HDF5 transform", List.of("hdf5", "h5"), ".h5", ".hdf5");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, 8), Hdf5Writer.signature());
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

  @Override
  List<ItkEntry> entries(Path file, FormatContext context) throws InputException {
    try (HdfFile hdf = new HdfFile(file)) {
      if (!(hdf.getChild("TransformGroup") instanceof Group all)) {
        throw new Damage(
            "this HDF5 file holds no ITK transform", "give one that ITK, ANTs or 3D Slicer wrote");
      }
      List<ItkEntry> entries = new ArrayList<>();
      while (all.getChild(Integer.toString(entries.size())) instanceof Group one) {
        Dataset type = (Dataset) one.getChild("TransformType");
        Damage.unless(type.getSize() == 1, "a transform has no single type");
        entries.add(
            ItkEntry.of(
                ((String[]) type.getDataFlat())[0],
                numbers(one, "Parameters", file, context),
                numbers(one, "FixedParameters", file, context)));
      }
      return entries;
    } catch (Damage e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError _) {
      // jHDF follows whatever addresses and sizes a damaged file gives it.
      throw new Damage(
          "the HDF5 data is damaged or cut off, or too large for the memory that Java may use");
    }
  }

  /** Older versions of ITK misspelt the names. */
  private static double[] numbers(Group group, String name, Path file, FormatContext context)
      throws InputException {
    for (String prefix : List.of("Transform", "Tranform")) {
      if (group.getChild(prefix + name) instanceof Dataset dataset && !dataset.isEmpty()) {
        context.checkSize(file, dataset.getSize(), 3, PixelType.FLOAT64);
        return switch (dataset.getDataFlat()) {
          case double[] values -> values;
          case float[] values ->
              IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
          default -> throw new Damage("its parameters are not real numbers");
        };
      }
    }
    return new double[0];
  }
}
