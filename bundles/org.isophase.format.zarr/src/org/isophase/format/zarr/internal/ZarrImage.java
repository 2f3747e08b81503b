package org.isophase.format.zarr.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.metadata.Metadata;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;

/**
 * One level of an image, read from the chunks of its array.
 *
 * @param path what refusals call it
 */
record ZarrImage(
    Path path,
    ZarrArray array,
    ArrayAxes axes,
    LargeGrid grid,
    Image kind,
    boolean isLabels,
    List<LazyImage> levels,
    Map<String, LazyImage> labels)
    implements LazyImage {
  /** This level as the finest of an image. */
  ZarrImage with(List<LazyImage> coarser, Map<String, LazyImage> ownLabels) {
    return new ZarrImage(path, array, axes, grid, kind, isLabels, coarser, ownLabels);
  }

  ZarrImage withMetadata(Metadata said) {
    return new ZarrImage(
        path, array, axes, grid, kind.withMetadata(said), isLabels, levels, labels);
  }

  @Override
  public int[] blockLengths() {
    return IntStream.range(0, grid.dimension())
        .map(axis -> Math.min(array.chunkLength(axes.space(axis)), grid.region().length(axis)))
        .toArray();
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    Objects.checkIndex(frame, kind.frames());
    Image block = Blocks.blank(this, region);
    for (Region piece : region.blocks(blockLengths())) {
      workers.checkCancelled();
      for (int channel = 0; channel < kind.channelCount(); channel++) {
        int[] element = axes.element(piece, channel, frame);
        byte[] chunk = Damage.carried(path, () -> array.chunk(element));
        copy(chunk, element, piece, block.plane(channel, 0).bytes(), region);
      }
    }
    return block;
  }

  private void copy(byte[] chunk, int[] element, Region piece, byte[] target, Region region) {
    int width = array.type().bytes();
    // A missing chunk is one value with no distance between neighbours.
    byte[] source = chunk.length == 0 ? array.fill() : chunk;
    int[] strides = chunk.length == 0 ? new int[element.length] : array.strides();
    int first =
        IntStream.range(0, element.length)
            .map(a -> element[a] % array.chunkLength(a) * strides[a])
            .sum();
    int run = strides[axes.x()] == width ? piece.length(0) : 1;
    for (int z = 0; z < piece.length(2); z++) {
      for (int y = 0; y < piece.length(1); y++) {
        int from = first + y * strides[axes.y()] + (z > 0 ? z * strides[axes.z()] : 0);
        int to = region.offset(piece.start(0), piece.start(1) + y, piece.start(2) + z);
        for (int x = 0; x < piece.length(0); x += run) {
          System.arraycopy(
              source, from + x * strides[axes.x()], target, (to + x) * width, run * width);
        }
      }
    }
  }
}
