package org.isophase.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;

/** What the formats that write an image in tiles, with coarser levels, have in common. */
public final class Tiling {
  /** What is read at once, unless a single tile is more. Several must fit into a small heap. */
  private static final int PART_BYTES = 16 << 20;

  /** A viewer shows a level of this length at once. */
  private static final int COARSEST_LENGTH = 256;

  private Tiling() {}

  /** Whether a level is followed by a coarser one. */
  public static boolean needsCoarser(Region level) {
    return Arrays.stream(level.lengths()).anyMatch(length -> length > COARSEST_LENGTH);
  }

  /**
   * The lengths of what to read at once: whole tiles, so many along each axis or more, which cover
   * one of the image's own blocks as far as memory allows.
   */
  public static int[] partLengths(LazyImage image, int[] tile, int leastTiles) {
    int[] own = image.blockLengths();
    int[] tiles = new int[tile.length];
    Arrays.setAll(
        tiles,
        a ->
            Math.min(
                Math.ceilDiv(image.grid().region().length(a), tile[a]),
                Math.max(leastTiles, Math.ceilDiv(own[a], tile[a]))));
    while (true) {
      int[] lengths = IntStream.range(0, tile.length).map(a -> tiles[a] * tile[a]).toArray();
      int most = Arrays.stream(tiles).max().orElseThrow();
      if (most == 1 || bytes(image, lengths) <= PART_BYTES) {
        return lengths;
      }
      tiles[IntStream.range(0, tile.length).filter(a -> tiles[a] == most).max().orElseThrow()] =
          Math.ceilDiv(most, 2);
    }
  }

  /** The size of a block with all its channels. */
  public static double bytes(LazyImage image, int[] lengths) {
    return Region.of(lengths).voxels() * image.kind().channelCount() * image.kind().type().bytes();
  }

  /** For a format that has no slope and intercept: the values themselves, as floats. */
  public static LazyImage unscaled(LazyImage image) {
    Image kind = image.kind();
    if (!kind.isScaled()) {
      return image;
    }
    PixelType type = kind.type().fitsFloat() ? PixelType.FLOAT32 : PixelType.FLOAT64;
    return converted(image, type, plane -> plane.rescaled(kind.slope(), kind.intercept(), type));
  }

  /** Turns stored samples into values. */
  @FunctionalInterface
  public interface Conversion {
    /** The same number of samples, in another type. */
    Samples apply(Samples stored) throws IOException;
  }

  /** An image in another type, without a slope and an intercept. */
  public static LazyImage converted(LazyImage image, PixelType type, Conversion conversion) {
    Image kind = image.kind().layout(Grid.of(1, 1), image.kind().frames(), type);
    return Blocks.like(
        image,
        kind.withScaling(1, 0),
        (region, frame, workers) -> {
          Image block = image.read(region, frame, workers);
          List<Samples> planes = new ArrayList<>();
          for (Samples plane : block.planes()) {
            planes.add(conversion.apply(plane));
          }
          return block.withPlanes(block.grid(), 1, planes).withScaling(1, 0);
        });
  }
}
