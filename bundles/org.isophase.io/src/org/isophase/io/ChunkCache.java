package org.isophase.io;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.SequencedMap;
import org.isophase.api.Remedy;

/**
 * Keeps the chunks that were unpacked last, because neighbouring blocks share them. There is one
 * for all images, so that its share of the heap does not grow with their number.
 */
public final class ChunkCache {
  private static final long BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 5, 256 << 20);

  /** About what an entry takes beside its bytes. */
  private static final int OVERHEAD = 256;

  private static final SequencedMap<Key, byte[]> CHUNKS = new LinkedHashMap<>(16, 0.75f, true);
  private static long held;

  private record Key(Object owner, String name) {}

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
      if (CHUNKS.get(key) instanceof byte[] known) {
        return known;
      }
    }
    byte[] chunk = loader.load();
    synchronized (CHUNKS) {
      if (CHUNKS.putIfAbsent(key, chunk) == null) {
        held += chunk.length + OVERHEAD;
      }
      while (held > BUDGET && CHUNKS.size() > 1) {
        held -= CHUNKS.pollFirstEntry().getValue().length + OVERHEAD;
      }
    }
    return chunk;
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
