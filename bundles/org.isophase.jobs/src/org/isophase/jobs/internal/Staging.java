package org.isophase.jobs.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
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
    this.folder =
        destination
            .nearestFolder()
            .resolve(
                ".isophase-"
                    + ProcessHandle.current().pid()
                    + "-"
                    + Long.toHexString(System.nanoTime()));
  }

  /** Makes the hidden folder. */
  public static Staging open(Destination destination) throws InputException {
    Staging staging = new Staging(destination);
    synchronized (staging) {
      Runtime.getRuntime().addShutdownHook(staging.onSignal);
      try {
        Files.createDirectory(staging.folder);
      } catch (IOException e) {
        staging.close();
        throw Failures.writing(destination.shown(), e);
      }
    }
    return staging;
  }

  /** A hidden temporary folder, for files that are never committed. */
  public static Staging scratch() throws InputException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir", "")).toAbsolutePath();
    return open(new Destination(temporary, temporary, List.of(), List.of(), false));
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
      writer.write(folder.resolve(name));
      return folder.resolve(name);
    } catch (IOException e) {
      checkNotDiscarded();
      throw Failures.writing(destination.shown(), e);
    }
  }

  /**
   * Moves the outputs into place. A new folder appears in one step. In an existing one, other files
   * stay, and old outputs all leave before new ones arrive, the destination's last name leaving
   * first and arriving last.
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
      // A single file is replaced by the move itself.
      for (String name : names.size() > 1 ? names.reversed() : List.<String>of()) {
        Files.deleteIfExists(target.resolve(name));
      }
      for (String name : names) {
        if (Files.exists(folder.resolve(name))) {
          Files.move(folder.resolve(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
      }
    } catch (IOException e) {
      throw Failures.writing(destination.shown(), e);
    }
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
      for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
        file.delete();
      }
      folder.toFile().delete();
    }
  }
}
