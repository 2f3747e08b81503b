package org.isophase.results;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.isophase.io.FileTree;

/**
 * The name of a hidden folder for unfinished work. A file beside it is locked for as long as its
 * process lives, in whatever container, so a later run can remove what a killed one has left.
 */
final class HiddenFolder implements AutoCloseable {
  private static final String PREFIX = ".isophase-";
  private static final String LOCK = ".lock";
  private static final String MACHINE = PREFIX + machine() + "-";
  private static final String PROCESS =
      MACHINE + Long.toHexString(new SplittableRandom(System.nanoTime()).nextLong()) + "-";

  /** Locks may not hold between machines, so another's folder must also be as old as this. */
  private static final Duration ABANDONED = Duration.ofDays(7);

  private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();
  private static final AtomicLong SERIAL = new AtomicLong();

  private final Path path;
  private final FileChannel lock;

  /** Takes a new name in a folder, and removes what dead processes left there. */
  HiddenFolder(Path parent) throws IOException {
    if (SWEPT.add(parent)) {
      // Closing any channel to a file frees all locks of the process on it, so ours are skipped.
      FileTree.entries(parent).stream()
          .filter(
              name -> name.startsWith(PREFIX) && name.endsWith(LOCK) && !name.startsWith(PROCESS))
          .forEach(name -> sweep(parent, name));
    }
    path = parent.resolve(PROCESS + SERIAL.incrementAndGet());
    lock = FileChannel.open(lockFile(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      lock.lock().isValid();
    } catch (IOException _) {
      // Where there are no locks, nobody can take the folder for abandoned either.
    }
  }

  /** The folder, which the caller makes. */
  Path path() {
    return path;
  }

  Path lockFile() {
    return path.resolveSibling(path.getFileName() + LOCK);
  }

  /** After a signal, writers still run and may add a file while the folder is being emptied. */
  @Override
  public void close() {
    for (int attempt = 0; attempt < 10 && Files.exists(path); attempt++) {
      FileTree.delete(path);
    }
    try {
      lock.close();
    } catch (IOException _) {
      // The lock ends with the process.
    }
    FileTree.delete(lockFile());
  }

  private static void sweep(Path parent, String name) {
    Path file = parent.resolve(name);
    long age = System.currentTimeMillis() - file.toFile().lastModified();
    if (name.startsWith(MACHINE) || age > ABANDONED.toMillis()) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        if (channel.tryLock() != null) {
          FileTree.delete(parent.resolve(name.substring(0, name.length() - LOCK.length())));
          Files.delete(file);
        }
      } catch (IOException | OverlappingFileLockException _) {
        // It is another user's, or in use.
      }
    }
  }

  /** The containers of one machine share its kernel, and so its locks and its boot's id. */
  private static String machine() {
    String identity;
    try {
      identity = Files.readString(Path.of("/proc/sys/kernel/random/boot_id"));
    } catch (IOException _) {
      identity = System.getenv("HOSTNAME") + System.getProperty("java.io.tmpdir");
    }
    return Integer.toHexString(identity.hashCode());
  }
}
