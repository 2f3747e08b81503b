package org.isophase.format.nifti.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.format.nifti.internal.Header.Version;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Writes little-endian NIfTI-1, or NIfTI-2 where an axis is too long for it. */
final class NiftiWriter {
  private static final int MILLIMETRES = 2;
  private static final int SECONDS = 8;

  private NiftiWriter() {}

  static void write(Image image, FilePair files, Workers workers) throws IOException {
    DataType dataType = DataType.of(image);
    List<byte[]> voxels = new ArrayList<>();
    if (dataType.interleaved() == 1) {
      image.planes().forEach(plane -> voxels.add(plane.bytes()));
    } else {
      voxels.addAll(workers.map(image.frames(), frame -> Interleaving.frame(image, frame)));
    }
    byte[] header = header(image, dataType, files.isSingle()).bytes();
    if (files.isSingle()) {
      voxels.addFirst(header);
    } else {
      save(files.header(), List.of(header), workers);
    }
    save(files.data(), voxels, workers);
  }

  private static Header header(Image image, DataType dataType, boolean single) {
    Shape shape = image.grid().shape();
    int channels = image.channelCount() / dataType.interleaved();
    int rank = channels > 1 ? 5 : image.frames() > 1 ? 4 : shape.rank();
    double[] dim = {
      rank, shape.length(0), shape.length(1), shape.length(2), image.frames(), channels, 1, 1
    };
    Version version =
        Arrays.stream(dim).anyMatch(length -> length > Short.MAX_VALUE) ? Version.TWO : Version.ONE;
    Header header = Header.blank(version, single);
    header.set(Field.DIM, dim);
    header.set(
        Field.INTENT_CODE, image.channels() == Channels.DISPLACEMENT ? NiftiReader.VECTOR : 0);
    header.set(Field.DATATYPE, dataType.code());
    header.set(Field.BITPIX, 8 * dataType.voxelBytes());
    header.set(Field.VOX_OFFSET, single ? version.firstVoxelAt() : 0);
    header.set(Field.SCL_SLOPE, image.slope());
    header.set(Field.SCL_INTER, image.intercept());
    header.set(Field.XYZT_UNITS, (image.isPhysical() ? MILLIMETRES : 0) | SECONDS);
    Geometry.write(header, image.grid().withDimension(3), image.frameSeconds());
    return header;
  }

  private static void save(Path file, List<byte[]> pieces, Workers workers) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      if (file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
        Gzip.write(pieces, out, workers);
        return;
      }
      for (byte[] piece : pieces) {
        out.write(piece);
      }
    }
  }
}
