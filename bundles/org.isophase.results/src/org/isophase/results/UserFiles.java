package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;

/** Isophase's own files among the user's settings. Losing them is no error. */
public final class UserFiles {
  private UserFiles() {}

  /** The place of one of them. */
  public static Path path(String name) {
    String base = System.getenv("XDG_STATE_HOME");
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home", ""));
    return (base == null || base.isEmpty() ? Path.of(home, ".local", "state") : Path.of(base))
        .resolve("isophase")
        .resolve(name);
  }

  /** The lines of a file; none if it cannot be read. */
  public static List<String> read(String name) {
    try {
      return Files.readAllLines(path(name));
    } catch (IOException _) {
      return List.of();
    }
  }

  /** Replaces a file in one step, since another window may be reading it. */
  public static void write(String name, List<String> lines) {
    Path part = path(name + "-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
    try {
      // They tell where the user's images lie, which others on the machine need not know.
      Files.createDirectories(
          part.getParent(),
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      Files.move(Files.write(part, lines), path(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | UnsupportedOperationException _) {
      part.toFile().delete();
    }
  }
}
