package org.isophase.format.tiff.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Interleaving;
import org.isophase.io.Tiling;
import org.isophase.tensor.Workers;

/** The tiles of one level as they are written, which are read back to make the next. */
final class PyramidLevel implements LazyImage {
  private static final int TILE_EDGE = 512;

  /** TIFF wants tiles to be a multiple of this wide and high. */
  private static final int TILE_STEP = 16;

  private final FileChannel channel;
  private final LargeGrid grid;
  private final Image kind;
  private final boolean labels;
  private final int samples;
  private final int[] tile;
  private final int across;
  private final int perPage;
  private final long[] offsets;
  private final long[] lengths;

  private record Packed(int number, byte[] bytes) {}

  /** Appends all tiles of an image to a file, in an order that does not depend on the threads. */
  PyramidLevel(LazyImage image, FileChannel channel, Workers workers) throws IOException {
    this.channel = channel;
    grid = image.grid();
    kind = image.kind();
    labels = image.isLabels();
    samples = TiffWriter.samplesOf(kind);
    Region all = grid.region();
    tile =
        IntStream.range(0, grid.dimension())
            .map(
                a ->
                    a > 1
                        ? 1
                        : Math.min(TILE_EDGE, Math.ceilDiv(all.length(a), TILE_STEP) * TILE_STEP))
            .toArray();
    across = Math.ceilDiv(all.length(0), tile[0]);
    perPage = Math.multiplyExact(across, Math.ceilDiv(all.length(1), tile[1]));
    offsets = new long[Math.multiplyExact(perPage, pages())];
    lengths = new long[offsets.length];
    int[] part = Tiling.partLengths(image, tile, 1);
    double bytes = Tiling.bytes(image, part);
    int batch =
        Math.clamp(
            (long) (Runtime.getRuntime().maxMemory() / (16 * bytes)), 1, 4 * workers.threads());
    List<Region> regions = all.blocks(part);
    for (int frame = 0; frame < kind.frames(); frame++) {
      for (int first = 0; first < regions.size(); first += batch) {
        append(
            image,
            regions.subList(first, Math.min(regions.size(), first + batch)),
            frame,
            bytes,
            workers);
      }
    }
  }

  private void append(
      LazyImage image, List<Region> regions, int frame, double bytes, Workers workers)
      throws IOException {
    var done = new ConcurrentSkipListMap<Integer, List<Packed>>();
    Blocks.forEach(
        regions.size(),
        bytes,
        workers,
        i -> done.put(i, pack(image.read(regions.get(i), frame, workers), regions.get(i), frame)));
    OutputStream out = Channels.newOutputStream(channel);
    for (Packed packed : done.values().stream().flatMap(List::stream).toList()) {
      offsets[packed.number] = channel.position();
      lengths[packed.number] = packed.bytes.length;
      out.write(packed.bytes);
    }
  }

  private List<Packed> pack(Image block, Region region, int frame) throws IOException {
    List<Packed> tiles = new ArrayList<>();
    for (Region piece : region.blocks(tile)) {
      Region whole = padded(piece);
      for (int first = 0; first < kind.channelCount(); first += samples) {
        List<Samples> parts = new ArrayList<>();
        for (Samples plane : block.planes().subList(first, first + samples)) {
          parts.add(Samples.zeros(kind.type(), (int) whole.voxels()));
          Blocks.copy(plane, region, parts.getLast(), whole);
        }
        var packed = new ByteArrayOutputStream();
        try (var deflater = new Deflater(Deflater.BEST_SPEED);
            var out = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
          out.write(Interleaving.joined(parts));
        }
        tiles.add(new Packed(number(piece, first, frame), packed.toByteArray()));
      }
    }
    return tiles;
  }

  private Region padded(Region piece) {
    return Region.between(
        tile.length,
        a -> piece.start(a) / tile[a] * tile[a],
        a -> (piece.start(a) / tile[a] + 1) * tile[a]);
  }

  /** Pages count channels fastest, then slices, then frames. */
  private int number(Region piece, int firstChannel, int frame) {
    int page =
        ((frame * grid.region().length(2) + piece.start(2)) * kind.channelCount() + firstChannel)
            / samples;
    return page * perPage + piece.start(1) / tile[1] * across + piece.start(0) / tile[0];
  }

  int pages() {
    return Math.multiplyExact(kind.planes().size() / samples, grid.region().length(2));
  }

  long[] offsets(int page) {
    return Arrays.copyOfRange(offsets, page * perPage, (page + 1) * perPage);
  }

  long[] lengths(int page) {
    return Arrays.copyOfRange(lengths, page * perPage, (page + 1) * perPage);
  }

  @Override
  public LargeGrid grid() {
    return grid;
  }

  @Override
  public Image kind() {
    return kind;
  }

  @Override
  public boolean isLabels() {
    return labels;
  }

  @Override
  public int[] blockLengths() {
    return tile.clone();
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    Image block = Blocks.blank(this, region);
    for (Region piece : region.blocks(tile)) {
      for (int first = 0; first < kind.channelCount(); first += samples) {
        int number = number(piece, first, frame);
        ByteBuffer packed = TiffFile.read(channel, offsets[number], lengths[number]);
        byte[] data = Page.inflate(packed, tile[0] * tile[1] * samples * kind.type().bytes());
        for (int sample = 0; sample < samples; sample++) {
          var values =
              new Samples(kind.type(), Interleaving.part(data, sample, samples, kind.type()));
          Blocks.copy(values, padded(piece), block.plane(first + sample, 0), region);
        }
      }
    }
    return block;
  }
}
