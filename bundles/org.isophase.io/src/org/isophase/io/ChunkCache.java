package org.isophase.io;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import org.isophase.api.Remedy;

/**
 * Keeps the chunks that were unpacked last, because neighbouring blocks share them. There is one
 * for all images, so that its share of the heap does not grow with their number. It starts small,
 * and grows only while the same chunks are unpacked again and again, as whole planes would be.
 */
public final class ChunkCache {
  private static final long MOST = Math.min(Runtime.getRuntime().maxMemory() / 5, 256 << 20);
  private static final long LEAST = Math.min(MOST, 48 << 20);

  /** About what an entry takes beside its bytes. */
  private static final int OVERHEAD = 256;

  /** A tile is needed for an overview, by its own row of blocks, and by the rows on both sides. */
  private static final int USUAL_LOADS = 4;

  private static final SequencedMap<Key, Kept> CHUNKS = new LinkedHashMap<>(16, 0.75f, true);

  /** The chunks that the largest cache would still hold. */
  private static final SequencedMap<Key, Use> DROPPED = new LinkedHashMap<>();

  private static long budget = LEAST;
  private static long held;
  private static long dropped;

  private record Key(Object owner, String name) {}

  private record Use(int bytes, int loads) {}

  private record Kept(byte[] chunk, Use use) {}

  /** Unpacks a chunk. */
  @FunctionalInterface
  public interface Loader {
    /** Its bytes, which nobody changes afterwards. */
    byte[] load() throws IOException;
  }

  private ChunkCache() {}

  /** An owner's chunk with a name, which is loaded unless it is still here. */
  public static byte[] get(Object owner, String name, Loader loader) throws IOException {
    var key = new Key(owner, name);
    synchronized (CHUNKS) {
      if (CHUNKS.get(key) instanceof Kept known) {
        return known.chunk;
      }
    }
    byte[] chunk = loader.load();
    synchronized (CHUNKS) {
      int loads = 1;
      if (DROPPED.remove(key) instanceof Use earlier) {
        dropped -= earlier.bytes;
        loads += earlier.loads;
      }
      var use = new Use(chunk.length + OVERHEAD, loads);
      if (CHUNKS.putIfAbsent(key, new Kept(chunk, use)) == null) {
        held += use.bytes;
        budget = Math.min(MOST, budget + (loads > USUAL_LOADS ? use.bytes : 0));
      }
      trim();
    }
    return chunk;
  }

  private static void trim() {
    while (held > budget && CHUNKS.size() > 1) {
      Map.Entry<Key, Kept> oldest = CHUNKS.pollFirstEntry();
      Use use = oldest.getValue().use;
      held -= use.bytes;
      dropped += use.bytes;
      DROPPED.put(oldest.getKey(), use);
    }
    while (held + dropped > MOST && !DROPPED.isEmpty()) {
      dropped -= DROPPED.pollFirstEntry().getValue().bytes;
    }
  }

  /** Refuses pieces of a file, such as "chunks", that are too large to be unpacked. */
  public static void checkFits(double bytes, String pieces) {
    // One is held packed, unpacked and shuffled, beside the one before.
    double needed = 5 * bytes;
    if (needed > Runtime.getRuntime().maxMemory() || bytes > 1 << 30) {
      Remedy smaller = Remedy.of("save it with smaller " + pieces);
      throw new Damage(
          String.format(
              Locale.ROOT, "each of its %s takes %.0f MB of memory", pieces, bytes / (1 << 20)),
          bytes > 1 << 30 ? smaller : smaller.or(Remedy.moreMemory(((long) needed >> 20) + 100)));
    }
  }
}
