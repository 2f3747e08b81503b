package org.isophase.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Inflates files on spare cores while the platform is still starting. It only guesses: whatever
 * goes wrong here is forgotten, and the file is then read, or refused, as if nobody had tried.
 */
public final class ReadAhead {
  /** All guesses together take at most one part in so many of the heap. */
  private static final int SHARE = 16;

  /** A longer job gains too small a share, and a cut-off file's claim may be any number. */
  private static final long MOST_BYTES = 1 << 27;

  private static final Map<Path, Guess> GUESSES = new ConcurrentHashMap<>();

  private record Guess(int position, int length, FutureTask<Optional<Inflated>> task) {}

  /** Content whose array a reader may keep instead of copying it. */
  static final class Inflated extends ByteArrayInputStream {
    private Inflated(byte[] content) {
      super(content);
    }

    /** Reads all of the content, without a copy. */
    byte[] take() {
      pos = count;
      return buf;
    }
  }

  private ReadAhead() {}

  /** Expects that gzip files will be asked for from a position of their content to its end. */
  public static void start(List<Path> files, int position, int threads) {
    List<Guess> guesses = new ArrayList<>();
    long room = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / SHARE);
    for (Path file : threads > 0 ? files : List.<Path>of()) {
      long length = statedLength(file) - position;
      if (length > 0 && length <= room) {
        room -= length;
        var task = new FutureTask<>(() -> inflate(file, position, (int) length));
        var guess = new Guess(position, (int) length, task);
        if (GUESSES.putIfAbsent(file.toAbsolutePath(), guess) == null) {
          guesses.add(guess);
        }
      }
    }
    guesses.sort(Comparator.comparingInt(guess -> -guess.length));
    // A task that another thread has begun returns at once.
    for (int i = 0; i < Math.min(threads, guesses.size()); i++) {
      Thread.ofPlatform()
          .daemon()
          .name("isophase-reader")
          .start(() -> guesses.forEach(guess -> guess.task.run()));
    }
  }

  /** The content, once, if exactly this part of the file was expected and is sound. */
  static Optional<Inflated> take(Path file, long position, long bytes) {
    Guess guess = GUESSES.remove(file.toAbsolutePath());
    if (guess == null) {
      return Optional.empty();
    }
    if (guess.position != position || guess.length != bytes) {
      guess.task.cancel(false);
      return Optional.empty();
    }
    guess.task.run();
    try {
      return guess.task.get();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException _) {
      return Optional.empty();
    }
  }

  /** What the last four bytes claim, if a file can hold that. A pipe must not be touched. */
  private static long statedLength(Path file) {
    if (!Files.isRegularFile(file)) {
      return 0;
    }
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(in.length() - Integer.BYTES);
      long stated = Integer.toUnsignedLong(Integer.reverseBytes(in.readInt()));
      return stated <= Gzip.GREATEST_RATIO * in.length() ? stated : 0;
    } catch (IOException _) {
      return 0;
    }
  }

  /** The stream must end with the content: only there is its checksum compared. */
  private static Optional<Inflated> inflate(Path file, int position, int length)
      throws IOException {
    try (InputStream in = Gzip.decoded(Files.newInputStream(file))) {
      in.skipNBytes(position);
      byte[] content = new byte[length];
      Voxels.fill(in, content, 0, length);
      return in.read() < 0 ? Optional.of(new Inflated(content)) : Optional.empty();
    }
  }
}
