package org.isophase.format.tiff.internal;

import static org.isophase.format.tiff.internal.TiffWriter.LONG;
import static org.isophase.format.tiff.internal.TiffWriter.LONG8;
import static org.isophase.format.tiff.internal.TiffWriter.SHORT;
import static org.isophase.format.tiff.internal.TiffWriter.whole;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.format.tiff.internal.TiffWriter.Entry;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.io.Interleaving;
import org.isophase.io.Tiling;
import org.isophase.tensor.Workers;

/**
 * Writes a pyramidal OME-TIFF: the tiles of each level, then the directories, and last the header's
 * pointer to them, without which the file holds no image.
 */
final class PyramidWriter {
  private static final int DEFLATE = 8;
  private static final int DIRECTORY8 = 18;

  /** Enough of a grid to tell how it is placed. */
  private static final int SAMPLED_LENGTH = 900;

  private PyramidWriter() {}

  /** A corner of a grid. */
  static Grid sampleOf(LargeGrid grid) {
    return grid.part(
        Region.between(
            grid.dimension(), _ -> 0, a -> Math.min(SAMPLED_LENGTH, grid.region().length(a))));
  }

  static void write(LazyImage image, Path file, Workers workers) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      OutputStream out = Channels.newOutputStream(channel);
      ByteBuffer header =
          Interleaving.buffer(16).putShort((short) 0x4949).putShort((short) 43).putInt(8);
      out.write(header.array());
      List<PyramidLevel> levels =
          new ArrayList<>(List.of(new PyramidLevel(image, channel, workers)));
      int[] halving = Arrays.copyOf(new int[] {2, 2, 1}, image.grid().dimension());
      while (Tiling.needsCoarser(
          Region.between(2, _ -> 0, levels.getLast().grid().region()::length))) {
        levels.add(new PyramidLevel(Blocks.shrunk(levels.getLast(), halving), channel, workers));
      }
      out.write(new byte[(int) (channel.position() % 2)]);
      int pages = levels.getFirst().pages();
      long[][] below = new long[pages][levels.size() - 1];
      for (int page = 0; page < pages; page++) {
        for (int level = 1; level < levels.size(); level++) {
          below[page][level - 1] = channel.position();
          List<Entry> entries = entries(levels.get(level), page);
          entries.add(whole(TiffTag.SUBFILE_TYPE, LONG, 1, 1));
          out.write(TiffWriter.directory(entries, channel.position(), true, true).array());
        }
      }
      header.putLong(channel.position());
      for (int page = 0; page < pages; page++) {
        List<Entry> entries = entries(levels.getFirst(), page);
        if (levels.size() > 1) {
          entries.add(list(TiffTag.SUB_DIRECTORIES, DIRECTORY8, below[page]));
        }
        if (page == 0) {
          entries.add(TiffWriter.description(description(image)));
        }
        out.write(
            TiffWriter.directory(entries, channel.position(), page == pages - 1, true).array());
      }
      channel.position(0);
      out.write(header.array());
    }
  }

  private static String description(LazyImage image) {
    return OmeXml.of(
        image.kind(),
        image.grid(),
        TiffWriter.samplesOf(image.kind()),
        TiffWriter.extras(image.kind(), sampleOf(image.grid())));
  }

  private static List<Entry> entries(PyramidLevel level, int page) {
    List<Entry> entries = TiffWriter.pixelEntries(level.kind(), level.grid().region(), DEFLATE);
    entries.add(whole(TiffTag.TILE_WIDTH, SHORT, 1, level.blockLengths()[0]));
    entries.add(whole(TiffTag.TILE_HEIGHT, SHORT, 1, level.blockLengths()[1]));
    entries.add(list(TiffTag.TILE_OFFSETS, LONG8, level.offsets(page)));
    entries.add(list(TiffTag.TILE_BYTES, LONG8, level.lengths(page)));
    return entries;
  }

  private static Entry list(TiffTag tag, int type, long[] values) {
    ByteBuffer bytes = Interleaving.buffer(Long.BYTES * values.length);
    bytes.asLongBuffer().put(values);
    return new Entry(tag, type, values.length, bytes.array());
  }
}
