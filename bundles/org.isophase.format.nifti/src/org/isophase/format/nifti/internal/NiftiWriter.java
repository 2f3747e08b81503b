package org.isophase.format.nifti.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.format.nifti.internal.Header.Version;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.ByteRanges;
import org.isophase.io.DataFiles;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Writes little-endian NIfTI-1, or NIfTI-2 where an axis is too long for it. */
final class NiftiWriter {
  private static final int MILLIMETRES = 2;
  private static final int SECONDS = 8;

  /** In voxels. */
  private static final int SLAB = 1 << 19;

  /**
   * A field on more voxels than this is written lightly compressed. zlib would save a third of its
   * bytes, and take as long as finding the field did.
   */
  private static final int DENSE_FIELD = 1 << 19;

  private NiftiWriter() {}

  static void write(FrameSource source, FilePair files, FormatContext context) throws IOException {
    Optional<ComponentLayout> components = ComponentLayout.of(source.layout());
    FrameSource frames =
        components.isPresent()
            ? FrameSource.of(components.get().stored(source.whole(), context.workers()))
            : source;
    Image layout = frames.layout();
    DataType dataType = DataType.of(layout);
    ByteRanges voxels = ByteRanges.of(frames);
    if (layout.channelCount() > dataType.interleaved()) {
      // Such channels vary more slowly than time, so all frames are needed at once.
      List<Samples> planes = frames.whole().planes();
      voxels = new ByteRanges(planes.size(), index -> planes.get(index).bytes());
    }
    write(layout, layout.grid(), voxels, files, context);
  }

  /** Writes one frame of displacements, and holds only a slab of one channel at a time. */
  static void writeField(LazyImage image, FilePair files, FormatContext context)
      throws IOException {
    Region all = image.grid().region();
    int[] lengths = all.lengths();
    int last = lengths.length - 1;
    lengths[last] = (int) Math.ceil(lengths[last] * Math.min(1, SLAB / all.voxels()));
    List<Region> slabs = all.blocks(lengths);
    ByteRanges voxels =
        new ByteRanges(
            image.kind().channelCount() * slabs.size(),
            index ->
                image
                    .channel(index / slabs.size())
                    .read(slabs.get(index % slabs.size()), 0, context.workers())
                    .plane(0, 0)
                    .bytes());
    write(image.kind(), image.grid().part(all), voxels, files, context);
  }

  private static void write(
      Image kind, Grid grid, ByteRanges voxels, FilePair files, FormatContext context)
      throws IOException {
    Workers workers = context.workers();
    Header fields = header(kind, grid, files.isSingle());
    if (fields.version() == Version.TWO || Forms.isSheared(grid)) {
      context.warn(
          Path.of(String.valueOf(files.header().getFileName())),
          (fields.version() == Version.TWO
                  ? "an axis is so long that it needs NIfTI-2"
                  : "its axes are sheared")
              + ", which ITK, ANTs and 3D Slicer refuse or misplace in NIfTI; they read it rightly"
              + " as .nrrd");
    }
    ByteRanges header = ByteRanges.of(fields.bytes().array());
    if (!files.isSingle()) {
      save(files.header(), header, workers);
    }
    ByteRanges data = files.isSingle() ? header.then(voxels) : voxels;
    if (kind.channels() == Channels.DISPLACEMENT
        && grid.shape().size() > DENSE_FIELD
        && DataFiles.endsWith(files.data(), ".gz")) {
      data.writeLightlyCompressed(files.data(), workers);
    } else {
      save(files.data(), data, workers);
    }
  }

  private static Header header(Image image, Grid grid, boolean single) {
    DataType dataType = DataType.of(image);
    Shape shape = grid.shape();
    int channels = image.channelCount() / dataType.interleaved();
    int rank = channels > 1 ? 5 : image.frames() > 1 ? 4 : shape.rank();
    double[] dim = {
      rank, shape.length(0), shape.length(1), shape.length(2), image.frames(), channels, 1, 1
    };
    Version version =
        Arrays.stream(dim).anyMatch(length -> length > Short.MAX_VALUE) ? Version.TWO : Version.ONE;
    Header header = Header.blank(version, single);
    header.set(Field.DIM, dim);
    KeptFields.write(image, header);
    header.set(Field.DATATYPE, dataType.code());
    header.set(Field.BITPIX, 8 * dataType.interleaved() * dataType.type().bytes());
    header.set(Field.VOX_OFFSET, single ? version.firstVoxelAt() : 0);
    header.set(Field.SCL_SLOPE, image.slope());
    header.set(Field.SCL_INTER, image.intercept());
    header.set(Field.XYZT_UNITS, (image.isPhysical() ? MILLIMETRES : 0) | SECONDS);
    Forms.write(header, grid.withDimension(3), image.frameSeconds());
    return header;
  }

  private static void save(Path file, ByteRanges pieces, Workers workers) throws IOException {
    pieces.write(file, DataFiles.endsWith(file, ".gz"), workers);
  }
}
