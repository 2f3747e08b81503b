package org.isophase.job.stitch.internal;

import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.results.ChannelNames;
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

  private final Formats formats;
  private final FormatContext format;
  private final Optional<String> channel;

  /** Tiles with several time points stay open, unless one that was read whole is in the way. */
  private final Map<String, SoftReference<LazyImage>> series = new ConcurrentHashMap<>();

  private final Map<String, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  /** Its lock lets one thread read a tile while others wait for it. */
  private static final class Slot {
    private Optional<Pixels> pixels = Optional.empty();
    private long bytes;
  }

  /** The channel to match on is given by its number or its name. */
  TileCache(JobContext context, Optional<String> channel) {
    formats = context.formats();
    format = new FormatContext(Workers.SERIAL, context.monitor()::warn);
    this.channel = channel;
  }

  /** The channels, the time points and the calibration of a tile. */
  Image kind(String name, Path file, int position) throws InputException {
    LazyImage image = open(name, file, position);
    if (image.kind().frames() == 1) {
      series.remove(name);
    }
    return image.kind();
  }

  /** A tile whose size is known; it must not have changed. */
  Pixels get(Tile tile) throws InputException {
    Pixels pixels = get(tile.name(), tile.path(), tile.position(), tile.frame(), tile.frames() > 1);
    if (!Arrays.equals(pixels.tile().size(), tile.size())) {
      throw new InputException(tile.path(), "it changed while it was being stitched", "run again");
    }
    return pixels;
  }

  /** One time point of a tile, which is read on its own if the tile is a series. */
  Pixels get(String name, Path file, int position, int frame, boolean isSeries)
      throws InputException {
    String key = frame + " " + name;
    Slot slot;
    synchronized (this) {
      slot = slots.computeIfAbsent(key, _ -> new Slot());
    }
    synchronized (slot) {
      if (slot.pixels.isEmpty()) {
        Image image =
            isSeries
                ? read(open(name, file, position), frame, file)
                : formats.readImage(file, at(position)).image();
        // Each tile may have a scaling of its own, so only their values can be blended.
        image = image.isScaled() ? image.inFloats(Workers.SERIAL) : image;
        int[] size = Triples.ints(image.grid().shape()::length);
        Tile tile =
            new Tile(
                name,
                file.toString(),
                position,
                size,
                frame,
                isSeries ? open(name, file, position).kind().frames() : image.frames());
        int matched =
            channel.isPresent()
                ? ChannelNames.find(channel.get(), image, file)
                : Pixels.ALL_CHANNELS;
        slot.pixels = Optional.of(Pixels.of(tile, image, matched));
        admit(key, slot, slot.pixels.get().bytes());
      }
      return slot.pixels.get();
    }
  }

  private FormatContext at(int position) {
    return position == Tile.ONLY ? format : format.atPosition(position);
  }

  private LazyImage open(String name, Path file, int position) throws InputException {
    if (series.get(name) instanceof SoftReference<LazyImage> known
        && known.get() instanceof LazyImage image) {
      return image;
    }
    LazyImage image = formats.openImage(file, at(position));
    series.put(name, new SoftReference<>(image));
    return image;
  }

  private static Image read(LazyImage image, int frame, Path file) throws InputException {
    return InputException.whileReading(
        file, () -> Blocks.frame(image, frame, Workers.SERIAL).withMeaning(image.kind().meaning()));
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
