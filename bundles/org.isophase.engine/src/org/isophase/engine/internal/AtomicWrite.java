package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;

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
        for (String name : FileTree.entries(folder)) {
          Files.move(
              folder.resolve(name), target.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        FileTree.delete(folder);
      }
    } catch (IOException e) {
      throw InputException.writing(file, e);
    }
  }
}
