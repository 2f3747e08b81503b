package org.isophase.job.stitch.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/** Reads tiles for any number of threads, and keeps a few rows of those last used. */
final class TileCache {
  /** The rest of the heap is for the blocks and the tiles that are being worked on. */
  private static final long BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 3, 4L << 30);

  /** Work goes along the rows, so more tiles than these would seldom be asked for again. */
  private static final int ENOUGH_TILES = 64;

  /** Small tiles are kept beyond that number, until they fill so many bytes. */
  private static final long SMALL_BUDGET = 128 << 20;

  private final Reader reader;
  private final int channel;
  private final Map<String, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  /** Where images come from. */
  @FunctionalInterface
  interface Reader {
    Image read(Path file, int position) throws InputException;
  }

  /** Its lock lets one thread read a tile while others wait for it. */
  private static final class Slot {
    private Optional<Pixels> pixels = Optional.empty();
    private long bytes;
  }

  TileCache(Reader reader, int channel) {
    this.reader = reader;
    this.channel = channel;
  }

  static TileCache of(JobContext context, int channel) {
    FormatContext format = new FormatContext(Workers.SERIAL, context.monitor()::warn);
    return new TileCache(
        (file, position) ->
            context
                .formats()
                .readImage(file, position == Tile.ONLY ? format : format.atPosition(position))
                .image(),
        channel);
  }

  /** A tile whose size is known; it must not have changed. */
  Pixels get(Tile tile) throws InputException {
    Pixels pixels = get(tile.name(), tile.path(), tile.position());
    if (!Arrays.equals(pixels.tile().size(), tile.size())) {
      throw new InputException(tile.path(), "it changed while it was being stitched", "run again");
    }
    return pixels;
  }

  Pixels get(String name, Path file, int position) throws InputException {
    Slot slot;
    synchronized (this) {
      slot = slots.computeIfAbsent(name, _ -> new Slot());
    }
    synchronized (slot) {
      if (slot.pixels.isEmpty()) {
        Image image = unscaled(reader.read(file, position));
        int[] size = Triples.ints(image.grid().shape()::length);
        if (channel >= image.channelCount()) {
          throw new InputException(
              file,
              "it has no channel " + channel,
              "give one from 0 to " + (image.channelCount() - 1));
        }
        Tile tile = new Tile(name, file.toString(), position, size);
        slot.pixels = Optional.of(Pixels.of(tile, image, channel));
        admit(name, slot, slot.pixels.get().bytes());
      }
      return slot.pixels.get();
    }
  }

  /** Each tile may have a scaling of its own, so only their values can be blended. */
  private static Image unscaled(Image image) {
    if (image.slope() == 1 && image.intercept() == 0) {
      return image;
    }
    List<Samples> planes =
        image.planes().stream()
            .map(plane -> plane.toFloats(image.slope(), image.intercept(), Workers.SERIAL))
            .map(values -> Samples.of(PixelType.FLOAT32, values, Workers.SERIAL))
            .toList();
    return image.withPlanes(image.grid(), image.frames(), planes).withScaling(1, 0);
  }

  private synchronized void admit(String name, Slot slot, long bytes) {
    if (slots.get(name) == slot) {
      slot.bytes = bytes;
      held += bytes;
    }
    for (var oldest = slots.values().iterator(); isFull(); ) {
      held -= oldest.next().bytes;
      oldest.remove();
    }
  }

  private boolean isFull() {
    return held > BUDGET && slots.size() > 2 || held > SMALL_BUDGET && slots.size() > ENOUGH_TILES;
  }
}
