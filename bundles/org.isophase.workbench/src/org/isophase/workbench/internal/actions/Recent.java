package org.isophase.workbench.internal.actions;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that were opened last, kept among the user's settings. Losing them is no error. */
public final class Recent {
  private static final int MOST = 10;

  private Recent() {}

  /** Each entry is what was opened together, the newest first. */
  public static List<List<Path>> entries() {
    try {
      return Files.readAllLines(file()).stream()
          .map(line -> Stream.of(line.split(" ")).map(URI::create).map(Path::of).toList())
          .toList();
    } catch (IOException | RuntimeException _) {
      return List.of();
    }
  }

  /** The user's folder for Isophase's own files. */
  static Path folder() {
    String base = System.getenv("XDG_STATE_HOME");
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home", ""));
    return (base == null || base.isEmpty() ? Path.of(home, ".local", "state") : Path.of(base))
        .resolve("isophase");
  }

  static void add(List<Path> files) {
    List<String> lines =
        Stream.concat(Stream.of(files), entries().stream())
            .map(
                entry ->
                    entry.stream()
                        .map(path -> path.toAbsolutePath().normalize().toUri().toString())
                        .collect(Collectors.joining(" ")))
            .distinct()
            .limit(MOST)
            .toList();
    Path part = folder().resolve("recent-" + UUID.randomUUID());
    try {
      Files.createDirectories(folder());
      Files.move(Files.write(part, lines), file(), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException _) {
      part.toFile().delete();
    }
  }

  private static Path file() {
    return folder().resolve("recent.txt");
  }
}
