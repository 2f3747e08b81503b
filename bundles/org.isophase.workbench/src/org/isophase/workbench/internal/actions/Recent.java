package org.isophase.workbench.internal.actions;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.results.UserFiles;

/** The files that were opened last, kept among the user's settings. Losing them is no error. */
public final class Recent {
  private static final int MOST = 10;
  private static final String FILE = "recent.txt";

  private Recent() {}

  /** Each entry is what was opened together, the newest first. */
  public static List<List<Path>> entries() {
    try {
      return UserFiles.read(FILE).stream()
          .map(line -> Stream.of(line.split(" ")).map(URI::create).map(Path::of).toList())
          .toList();
    } catch (RuntimeException _) {
      return List.of();
    }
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
    UserFiles.write(FILE, lines);
  }
}
