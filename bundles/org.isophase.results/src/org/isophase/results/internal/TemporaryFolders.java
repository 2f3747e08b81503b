package org.isophase.results.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hidden folders for unfinished work. Their names say whose they are, so that those of a killed
 * process can go.
 */
final class TemporaryFolders {
  private static final String PREFIX = ".isophase-" + machine() + "-";
  private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();
  private static final AtomicLong SERIAL = new AtomicLong(System.nanoTime());

  private TemporaryFolders() {}

  /** A new name in a folder. */
  static Path name(Path folder) {
    return folder.resolve(
        PREFIX + ProcessHandle.current().pid() + "-" + Long.toHexString(SERIAL.incrementAndGet()));
  }

  /** Removes what dead processes of this machine left in a folder, once. */
  static void sweep(Path folder) {
    if (SWEPT.add(folder)) {
      for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
        if (name.startsWith(PREFIX)
            && name.substring(PREFIX.length()).matches("\\d{1,9}-\\w+")
            && ProcessHandle.of(Long.parseLong(name.split("-")[2])).isEmpty()) {
          delete(folder.resolve(name));
        }
      }
    }
  }

  /** Deletes what it can of a tree, without following links. */
  static void delete(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (String name : Objects.requireNonNullElse(path.toFile().list(), new String[0])) {
        delete(path.resolve(name));
      }
    }
    path.toFile().delete();
  }

  /** A process id means something only within one boot of one machine or container. */
  private static String machine() {
    String identity;
    try (InputStream boot = Files.newInputStream(Path.of("/proc/sys/kernel/random/boot_id"))) {
      identity =
          Arrays.toString(boot.readNBytes(36))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException _) {
      identity =
          System.getenv("COMPUTERNAME")
              + System.getenv("HOSTNAME")
              + System.getProperty("java.io.tmpdir");
    }
    return Integer.toHexString(identity.hashCode());
  }
}
