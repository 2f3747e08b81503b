package org.isophase.format.zarr.internal;

import com.google.gson.JsonElement;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Tiling;
import org.isophase.tensor.Workers;

/** Writes the chunks of one level. A part is as many of them as are read from the image at once. */
final class LevelWriter {
  /** A shard holds up to so many chunks along each axis. */
  private static final int SHARD_CHUNKS = 4;

  private final LazyImage image;
  private final StoreMetadata metadata;
  private final Path folder;
  private final Path drafts;
  private final int[] chunk;
  private final int[] perFile;
  private final List<Region> regions;
  private final JsonElement description;
  private final ZarrArray array;
  private final ArrayAxes axes;

  /** Files are written in the folder of drafts, and moved into place when whole. */
  LevelWriter(LazyImage image, StoreMetadata metadata, Path folder, Path drafts) {
    this.image = image;
    this.metadata = metadata;
    this.folder = folder;
    this.drafts = drafts;
    Region all = image.grid().region();
    chunk = Blocks.usualLengths(all);
    if (all.length(2) > 1 && image.blockLengths()[2] == 1) {
      // What is stored slice by slice stays so, since deep chunks would read each slice many times.
      chunk[0] = Blocks.usualLengths(Region.of(all.length(0), 1))[0];
      chunk[1] = Blocks.usualLengths(Region.of(1, all.length(1)))[1];
      chunk[2] = 1;
    }
    int[] part = Tiling.partLengths(image, chunk, metadata.sharded() ? SHARD_CHUNKS : 1);
    perFile = metadata.sharded() ? part : chunk;
    regions = all.blocks(part);
    description = metadata.array(all, chunk, perFile);
    array = new ZarrArray(new Store(folder, folder), new Node("array", description));
    axes = metadata.axes();
  }

  int parts() {
    return Math.multiplyExact(regions.size(), image.kind().frames());
  }

  boolean has(int part) {
    Region last = regions.get(part % regions.size()).blocks(perFile).getLast();
    return Files.exists(file(last, image.kind().channelCount() - 1, part / regions.size()));
  }

  void write(int part, Workers workers) throws IOException {
    Region region = regions.get(part % regions.size());
    int frame = part / regions.size();
    Image block = image.read(region, frame, workers);
    for (Region piece : region.blocks(perFile)) {
      for (int channel = 0; channel < block.channelCount(); channel++) {
        Samples samples = block.plane(channel, 0);
        Path file = file(piece, channel, frame);
        Path draft = Files.createDirectories(drafts).resolve(UUID.randomUUID().toString());
        Files.write(
            draft, metadata.sharded() ? shard(samples, region) : packed(samples, region, piece));
        Files.createDirectories(file.getParent());
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  /**
   * Writes what is missing, a frame after the other, and then the array's description.
   *
   * @return the level as it is stored
   */
  LazyImage finish(Workers workers) throws IOException {
    for (int first = 0; first < parts(); first += regions.size()) {
      int start = first;
      Blocks.forEach(
          regions.size(),
          Tiling.bytes(image, regions.getFirst().lengths()),
          workers,
          index -> {
            if (!has(start + index)) {
              write(start + index, workers);
            }
          });
    }
    metadata.writeArray(folder, description);
    // The next level reads each chunk once, so a cache would only fill memory.
    var stored = new ZarrArray(Store.at(folder), new Node("array", description), false);
    return new ZarrImage(
        folder, stored, axes, image.grid(), image.kind(), image.isLabels(), List.of(), Map.of());
  }

  private Path file(Region piece, int channel, int frame) {
    return folder.resolve(array.key(axes.element(piece, channel, frame)));
  }

  /** A chunk at the border has its full size too. */
  private byte[] packed(Samples samples, Region region, Region piece) {
    Region whole = padded(piece, chunk);
    Samples values = Samples.zeros(samples.type(), (int) whole.voxels());
    Blocks.copy(samples, region, values, whole);
    return Blosc.encode(values.bytes(), samples.type().bytes());
  }

  private byte[] shard(Samples samples, Region region) {
    List<Region> pieces = padded(region, perFile).blocks(chunk);
    ByteBuffer index =
        Codec.little(new byte[pieces.size() * ZarrArray.ENTRY_BYTES + Integer.BYTES]);
    var bytes = new ByteArrayOutputStream();
    for (Region piece : pieces) {
      if (piece.intersection(region).isPresent()) {
        byte[] packed = packed(samples, region, piece);
        index.putLong(bytes.size()).putLong(packed.length);
        bytes.writeBytes(packed);
      } else {
        index.putLong(-1).putLong(-1);
      }
    }
    bytes.writeBytes(index.putInt(Codec.checksum(index.array(), index.position())).array());
    return bytes.toByteArray();
  }

  private static Region padded(Region piece, int[] lengths) {
    return Region.between(
        piece.dimension(), piece::start, axis -> piece.start(axis) + lengths[axis]);
  }
}
