package org.isophase.job.template.internal;

import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;

/**
 * The hidden folder in the output that holds the unfinished work. A later run with the same images
 * and settings goes on from it, and the shards on a cluster take their orders from it.
 */
final class WorkFolder implements AutoCloseable {
  static final String NAME = ".rounds";
  static final String TEMPLATE = "template.nii.gz";
  static final String IMAGES = "images/";

  private static final String LOCK = "lock";
  private static final String STAMP = "stamp";
  private static final String ORDER = "order";

  private static final String RESULT = "result";

  private final Path output;
  private final Path folder;
  private final FileChannel lock;

  /** What is to be done with each subject: registering it to a draft, or writing its folder. */
  record Order(Draft draft, boolean publish) {}

  private record StoredOrder(String draft, int round, boolean publish) implements Serializable {}

  private WorkFolder(Path output, FileChannel lock) {
    this.output = output;
    this.folder = output.resolve(NAME);
    this.lock = lock;
  }

  /** Where the template and the images' folders wait until the result is whole. */
  static Path unfinished(Path output) {
    return output.resolve(NAME).resolve(RESULT);
  }

  /** The order that the process which leads the work has left for its shards. */
  static Optional<Order> order(Path output) throws InputException {
    Path file = output.resolve(NAME).resolve(ORDER);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    StoredOrder order = RoundFiles.read(file, StoredOrder.class);
    return Optional.of(
        new Order(new Draft(file.resolveSibling(order.draft), order.round), order.publish));
  }

  /** Takes the folder for the work that a stamp describes, and discards any other work in it. */
  static WorkFolder open(Path output, String stamp) throws InputException {
    try {
      Path folder = output.resolve(NAME);
      if (Files.isSymbolicLink(folder)) {
        throw new InputException(
            folder, "it is a link, and may lead out of the output", "remove it");
      }
      if (!FileTree.entries(folder).isEmpty() && !Files.exists(folder.resolve(LOCK))) {
        throw new InputException(folder, "it holds other things", "choose another output");
      }
      var work =
          new WorkFolder(
              output,
              FileChannel.open(
                  Files.createDirectories(folder).resolve(LOCK),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE));
      try {
        work.claim(stamp);
      } catch (IOException | InputException e) {
        work.close();
        throw e;
      }
      return work;
    } catch (IOException e) {
      throw InputException.writing(output, e);
    }
  }

  /** A subject as the first draft. */
  Draft seed(Subject subject) {
    return new Draft(folder.resolve("seed-" + subject.index()), 0);
  }

  /** The average of a round, counted from 1. */
  Draft average(int round) {
    return new Draft(folder.resolve("round-" + round), round);
  }

  void give(Order order) throws InputException {
    String draft = String.valueOf(order.draft.folder().getFileName());
    RoundFiles.write(
        folder.resolve(ORDER), new StoredOrder(draft, order.draft.round(), order.publish));
  }

  /** Removes the folder, once the result is whole. */
  void discard() throws InputException {
    // The lock goes last, so that a stop leaves a folder that is known as ours.
    try {
      clear();
    } catch (IOException e) {
      throw InputException.writing(output, e);
    }
    close();
    delete(folder);
  }

  @Override
  public void close() throws InputException {
    try {
      lock.close();
    } catch (IOException e) {
      throw InputException.writing(output, e);
    }
  }

  /** Deletes a file or a folder, if it is there. Links are not followed. */
  static void delete(Path path) throws InputException {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> all = Files.walk(path)) {
        for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(each);
        }
      } catch (IOException e) {
        throw InputException.writing(path, e);
      }
    }
  }

  private void claim(String stamp) throws IOException, InputException {
    if (isBusy()) {
      throw new InputException(
          output,
          "another run is building a template there",
          "wait for it, or choose another output");
    }
    Path file = folder.resolve(STAMP);
    if (!Files.exists(file) || !Files.readString(file).equals(stamp)) {
      clear();
      Files.writeString(file, stamp);
    }
  }

  private void clear() throws IOException, InputException {
    delete(folder.resolve(STAMP));
    try (Stream<Path> all = Files.list(folder)) {
      for (Path each : all.filter(path -> !path.endsWith(LOCK)).toList()) {
        delete(each);
      }
    }
  }

  private boolean isBusy() {
    try {
      return lock.tryLock() == null;
    } catch (OverlappingFileLockException _) {
      return true;
    } catch (IOException _) {
      // Some shared file systems have no locks.
      return false;
    }
  }
}
