package org.isophase.results.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;

/**
 * A hidden folder in which outputs are written before they are moved into place. Closing it, or the
 * end of the process by a signal, removes whatever was not committed.
 */
public final class Staging implements AutoCloseable {
  private final Destination destination;
  private final Path folder;
  private final Thread onSignal = new Thread(this::discard);
  private boolean discarded;

  private Staging(Destination destination) {
    this.destination = destination;
    // Within an existing folder, a move cannot cross file systems.
    this.folder = TemporaryFolders.name(destination.nearestFolder());
  }

  /** Makes the hidden folder. */
  public static Staging open(Destination destination) throws InputException {
    Staging staging = new Staging(destination);
    TemporaryFolders.sweep(destination.nearestFolder());
    synchronized (staging) {
      Runtime.getRuntime().addShutdownHook(staging.onSignal);
      try {
        Files.createDirectory(staging.folder);
      } catch (IOException e) {
        staging.close();
        throw InputException.writing(destination.shown(), e);
      }
    }
    return staging;
  }

  /** Something that writes a file. */
  @FunctionalInterface
  public interface Writer {
    /** Writes to the path. */
    void write(Path file) throws IOException, InputException;
  }

  /** Writes one output under its final name, and returns where it lies for now. */
  public Path write(String name, Writer writer) throws InputException {
    try {
      if (name.contains("/")) {
        Files.createDirectories(folder.resolve(name).getParent());
      }
      writer.write(folder.resolve(name));
      return folder.resolve(name);
    } catch (IOException e) {
      checkNotDiscarded();
      throw InputException.writing(destination.shown(), e);
    }
  }

  /**
   * Moves the outputs into place. A new folder appears in one step, and so does one that held
   * nothing but an earlier result. In any other, the user's files stay, and old outputs all leave
   * before new ones arrive, the destination's last name leaving first and arriving last.
   */
  public synchronized void commit() throws InputException {
    checkNotDiscarded();
    destination.check();
    Path target = destination.folder();
    try {
      if (!Files.exists(target)) {
        Files.createDirectories(target.getParent());
        if (movedWhole(target)) {
          return;
        }
      }
      List<String> names = destination.names();
      if (holdsOnlyAResult(target) && swapped(target)) {
        return;
      }
      // A single file is replaced by the move itself.
      boolean single =
          names.size() == 1
              && !Files.isDirectory(folder.resolve(names.getFirst()))
              && !Files.isDirectory(target.resolve(names.getFirst()));
      for (String name : single ? List.<String>of() : names.reversed()) {
        if (Files.exists(target.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
          Files.move(
              target.resolve(name), TemporaryFolders.name(folder), StandardCopyOption.ATOMIC_MOVE);
        }
      }
      for (String name : names) {
        if (Files.exists(folder.resolve(name))) {
          Files.move(folder.resolve(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
      }
    } catch (IOException e) {
      throw InputException.writing(destination.shown(), e);
    }
  }

  /** A shell that stands in the folder would be left in a deleted one. */
  private boolean holdsOnlyAResult(Path target) throws IOException {
    if (!destination.isResult()
        || !Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)
        || Path.of("").toRealPath().startsWith(target.toRealPath())) {
      return false;
    }
    try (Stream<Path> files = Files.list(target)) {
      List<String> others =
          files
              .filter(file -> !file.equals(folder))
              .map(
                  file ->
                      file.getFileName()
                          + (Files.isDirectory(file) && !Destination.isStore(file) ? "/" : ""))
              .toList();
      return !others.isEmpty() && destination.names().containsAll(others);
    }
  }

  /** Exchanges the folders, which takes the right to write above them, on the same file system. */
  private boolean swapped(Path target) throws IOException {
    Path real = target.toRealPath();
    Path old = TemporaryFolders.name(real.getParent());
    TemporaryFolders.sweep(real.getParent());
    try {
      if (Files.getFileStore(real).supportsFileAttributeView("posix")) {
        Files.setPosixFilePermissions(folder, Files.getPosixFilePermissions(real));
      }
      Files.move(real, old, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException _) {
      return false;
    }
    try {
      Files.move(
          Files.exists(folder) ? folder : old.resolve(folder.getFileName()),
          real,
          StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.move(old, real, StandardCopyOption.ATOMIC_MOVE);
      throw e;
    }
    TemporaryFolders.delete(old);
    return true;
  }

  private synchronized void checkNotDiscarded() {
    if (discarded) {
      throw new CancellationException();
    }
  }

  /** False if another process made the folder meanwhile, and left our names free. */
  private boolean movedWhole(Path target) throws IOException, InputException {
    try {
      Files.move(folder, target, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException e) {
      if (!Files.isDirectory(target)) {
        throw e;
      }
      destination.check();
      return false;
    }
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException _) {
      // The process is already ending.
    }
  }

  /** After a signal, writers still run and may add a file while the folder is being emptied. */
  private synchronized void discard() {
    discarded = true;
    for (int attempt = 0; attempt < 10 && Files.exists(folder); attempt++) {
      TemporaryFolders.delete(folder);
    }
  }
}
