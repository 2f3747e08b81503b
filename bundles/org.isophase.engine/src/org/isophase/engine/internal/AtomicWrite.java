package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;

/**
 * Writes a file, and any that go with it, in a hidden folder beside it, and moves them out when
 * whole.
 */
final class AtomicWrite {
  /** Something that writes a file. */
  interface Writer {
    void write(Path file) throws IOException;
  }

  private AtomicWrite() {}

  static void to(Path file, Writer writer) throws InputException {
    Path target = file.toAbsolutePath();
    try {
      Path folder =
          Files.createTempDirectory(Files.createDirectories(target.getParent()), ".isophase-");
      try {
        writer.write(folder.resolve(target.getFileName()));
        for (Path part : list(folder)) {
          Files.move(
              part, target.resolveSibling(part.getFileName()), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        try (Stream<Path> left = Files.walk(folder)) {
          left.toList().reversed().forEach(path -> path.toFile().delete());
        }
      }
    } catch (IOException e) {
      throw InputException.writing(file, e);
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
