package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.io.FileTree;

/**
 * A hidden folder in which outputs are written before they are moved into place. Closing it, or the
 * end of the process by a signal, removes whatever was not committed.
 */
final class Staging implements AutoCloseable {
  private final Destination destination;
  private final Thread onSignal = new Thread(this::discard);
  private Optional<HiddenFolder> hidden = Optional.empty();
  private boolean discarded;

  /** Makes nothing yet, so that a process that is killed while it computes leaves nothing. */
  Staging(Destination destination) {
    this.destination = destination;
  }

  /** The hidden folder, which is made now if need be. */
  synchronized Path folder() throws IOException {
    checkNotDiscarded();
    if (hidden.isEmpty()) {
      try {
        Runtime.getRuntime().addShutdownHook(onSignal);
      } catch (IllegalStateException _) {
        throw new CancellationException();
      }
      // Within an existing folder, a move cannot cross file systems.
      hidden = Optional.of(new HiddenFolder(destination.nearestFolder()));
      Files.createDirectory(hidden.get().path());
    }
    return hidden.get().path();
  }

  /** What has been written, the destination's last name last. */
  List<String> files() throws IOException {
    List<String> files =
        destination.kind() == Destination.Kind.FILE
            ? FileTree.entries(folder())
            : FileTree.files(folder(), "");
    return files.stream().sorted(Comparator.comparing(destination.names()::indexOf)).toList();
  }

  /** Tells a failure to write from the end of the process, which removes the folder. */
  InputException failure(IOException cause) {
    checkNotDiscarded();
    return InputException.writing(destination.shown(), cause);
  }

  /**
   * Moves the outputs into place. A new folder appears in one step, and so does one that held
   * nothing but an earlier result. In any other, the user's files stay, and old outputs all leave
   * before new ones arrive, the destination's last name leaving first and arriving last.
   */
  synchronized void commit(Formats formats) throws IOException, InputException {
    Path folder = folder();
    Path target = destination.folder();
    List<String> written = files();
    if (!Files.exists(target)) {
      Files.createDirectories(target.getParent());
      try {
        Files.move(folder, target, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (IOException e) {
        // Another process may have made the folder meanwhile.
        if (!Files.isDirectory(target)) {
          throw e;
        }
      }
    }
    List<String> old = destination.check(written, formats);

    if (written.size() == 1
        && old.equals(written)
        && !Files.isDirectory(folder.resolve(old.getFirst()))
        && !Files.isDirectory(target.resolve(old.getFirst()))) {
      // A single file is replaced by the move itself, so no reader finds it missing.
      move(folder.resolve(old.getFirst()), target.resolve(old.getFirst()));
    } else if (!holdsOnly(old) || !swapped(folder, target.toRealPath())) {
      exchange(old, written, folder);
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

  /** File by file; if a move fails, those before it are undone. */
  private void exchange(List<String> old, List<String> written, Path folder) throws IOException {
    Path target = destination.folder();
    Path removed = Files.createDirectory(folder.resolve(".replaced"));
    List<List<Path>> moves = new ArrayList<>();
    old.forEach(
        name -> moves.add(List.of(target.resolve(name), removed.resolve("" + moves.size()))));
    written.forEach(name -> moves.add(List.of(folder.resolve(name), target.resolve(name))));
    for (int i = 0; i < moves.size(); i++) {
      try {
        move(moves.get(i).getFirst(), moves.get(i).getLast());
      } catch (IOException e) {
        for (List<Path> done : moves.subList(0, i).reversed()) {
          move(done.getLast(), done.getFirst());
        }
        throw e;
      }
    }
    for (String name : old) {
      // Only an empty folder can be deleted.
      Path parent = target.resolve(name).getParent();
      while (name.contains("/") && !parent.equals(target) && parent.toFile().delete()) {
        parent = parent.getParent();
      }
    }
    FileTree.delete(removed);
  }

  /** A shell that stands in the folder would be left in a deleted one. */
  private boolean holdsOnly(List<String> old) throws IOException {
    Path target = destination.folder();
    if (destination.kind() != Destination.Kind.RESULT
        || old.isEmpty()
        || !FileTree.isFolder(target)
        || Path.of("").toRealPath().startsWith(target.toRealPath())) {
      return false;
    }
    Set<Path> known = new HashSet<>(Set.of(folder(), hidden.orElseThrow().lockFile()));
    Set<Path> parents = new HashSet<>();
    for (String name : old) {
      known.add(target.resolve(name));
      for (int end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) {
        parents.add(target.resolve(name.substring(0, end)));
      }
    }
    known.addAll(parents);
    parents.add(target);
    return parents.stream().allMatch(parent -> FileTree.paths(parent).allMatch(known::contains));
  }

  /** Exchanges the folders, which takes the right to write above them, on the same file system. */
  private static boolean swapped(Path folder, Path target) throws IOException {
    if (!Files.isWritable(target.getParent())) {
      return false;
    }
    try (HiddenFolder old = new HiddenFolder(target.getParent())) {
      try {
        if (Files.getFileStore(target).supportsFileAttributeView("posix")) {
          Files.setPosixFilePermissions(folder, Files.getPosixFilePermissions(target));
        }
        move(target, old.path());
      } catch (IOException _) {
        return false;
      }
      try {
        move(Files.exists(folder) ? folder : old.path().resolve(folder.getFileName()), target);
      } catch (IOException e) {
        move(old.path(), target);
        throw e;
      }
      return true;
    }
  }

  private static void move(Path source, Path target) throws IOException {
    Files.createDirectories(target.getParent());
    Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
  }

  private synchronized void checkNotDiscarded() {
    if (discarded) {
      throw new CancellationException();
    }
  }

  private synchronized void discard() {
    discarded = true;
    hidden.ifPresent(HiddenFolder::close);
  }
}
