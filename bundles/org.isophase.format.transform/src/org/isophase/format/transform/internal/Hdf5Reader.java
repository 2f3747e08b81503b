package org.isophase.format.transform.internal;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;

/** Finds ITK's entries in an HDF5 file, through jHDF. */
final class Hdf5Reader {
  private Hdf5Reader() {}

  static List<ItkEntry> entries(Path file, FormatContext context) throws InputException {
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
