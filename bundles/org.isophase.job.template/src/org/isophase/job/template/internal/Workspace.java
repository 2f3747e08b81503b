package org.isophase.job.template.internal;

import java.io.IOException;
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
import org.isophase.results.ResultFolder;

/**
 * The hidden folder in the output that holds the unfinished work. A later run with the same images
 * and settings goes on from it, and the shards on a cluster take their orders from it.
 */
final class Workspace implements AutoCloseable {
  static final String NAME = ".rounds";
  static final String TEMPLATE = "template.nii.gz";
  static final String IMAGES = "images/";

  private static final String LOCK = "lock";
  private static final String STAMP = "stamp";
  private static final String ORDER = "order";

  /** While this file is there, the template and the images' folders in the output are ours. */
  private static final String PUBLISHING = "publishing";

  private final Path output;
  private final Path folder;
  private final FileChannel lock;

  /** What is to be done with each subject: registering it to a draft, or writing its folder. */
  record Order(Draft draft, boolean publish) {}

  private Workspace(Path output, FileChannel lock) {
    this.output = output;
    this.folder = output.resolve(NAME);
    this.lock = lock;
  }

  /** Whether an output holds the first files of a result whose writing was cut short. */
  static boolean isHalfPublished(Path output) {
    return Files.exists(output.resolve(NAME).resolve(PUBLISHING))
        && !Files.exists(output.resolve(ResultFolder.SUMMARY));
  }

  /** The order that the process which leads the work has left for its shards. */
  static Optional<Order> order(Path output) throws InputException {
    Path file = output.resolve(NAME).resolve(ORDER);
    return !Files.exists(file)
        ? Optional.empty()
        : Optional.of(
            Stored.read(
                file,
                in -> new Order(new Draft(file.resolveSibling(in.readUTF())), in.readBoolean())));
  }

  /** Takes the folder for the work that a stamp describes, and discards any other work in it. */
  static Workspace open(Path output, String stamp) throws InputException {
    try {
      Path folder = output.resolve(NAME);
      if (Files.isSymbolicLink(folder)) {
        throw new InputException(
            folder, "it is a link, and may lead out of the output", "remove it");
      }
      var workspace =
          new Workspace(
              output,
              FileChannel.open(
                  Files.createDirectories(folder).resolve(LOCK),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE));
      try {
        workspace.claim(stamp);
      } catch (IOException | InputException e) {
        workspace.close();
        throw e;
      }
      return workspace;
    } catch (IOException e) {
      throw InputException.writing(output, e);
    }
  }

  Draft draft(String name) {
    return new Draft(folder.resolve(name));
  }

  void give(Order order) throws InputException {
    Stored.write(
        folder.resolve(ORDER),
        out -> {
          out.writeUTF(String.valueOf(order.draft.folder().getFileName()));
          out.writeBoolean(order.publish);
        });
  }

  /** Notes that the output's template and images' folders are about to be written. */
  void beginPublishing() throws InputException {
    Stored.write(folder.resolve(PUBLISHING), _ -> {});
  }

  /** Removes the folder, once the result is whole. */
  void discard() throws InputException {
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
    boolean finished = Files.exists(folder.resolve(PUBLISHING)) && !isHalfPublished(output);
    if (!finished && Files.exists(file) && Files.readString(file).equals(stamp)) {
      return;
    }
    delete(file);
    if (isHalfPublished(output)) {
      delete(output.resolve(TEMPLATE));
      delete(output.resolve(IMAGES));
    }
    try (Stream<Path> all = Files.list(folder)) {
      for (Path each : all.filter(path -> !path.endsWith(LOCK)).toList()) {
        delete(each);
      }
    }
    Files.writeString(file, stamp);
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
