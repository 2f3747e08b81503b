package org.isophase.jobs.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.isophase.api.format.InputException;
import org.isophase.tensor.Workers;

/** Puts the system's errors into words for the user, and carries them out of parallel loops. */
public final class Failures {
  private Failures() {}

  /** A step that may meet bad input. */
  @FunctionalInterface
  public interface Step {
    /** Does the work. */
    void run() throws InputException;
  }

  /**
   * A step that makes something.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  public interface Maker<T> {
    /** Does the work. */
    T make() throws InputException;
  }

  /** Makes two things side by side. */
  public static <T> List<T> both(Workers workers, Maker<T> first, Maker<T> second)
      throws InputException {
    var made = new AtomicReferenceArray<T>(2);
    inParallel(workers, () -> made.set(0, first.make()), () -> made.set(1, second.make()));
    return List.of(made.get(0), made.get(1));
  }

  /** The failure to read a file. */
  public static InputException reading(Path file, IOException e) {
    if (e.getCause() instanceof InputException refusal) {
      return refusal;
    }
    return switch (e) {
      case NoSuchFileException _ ->
          new InputException(file, "there is no such file", "check the path");
      case AccessDeniedException _ ->
          new InputException(file, "you may not read it", "check its permissions");
      default ->
          new InputException(
              file, "it cannot be read (" + reason(e) + ")", "check the path and the disk");
    };
  }

  /** The failure to write an output. */
  public static InputException writing(Path output, IOException e) {
    if (e.getCause() instanceof InputException refusal) {
      return refusal;
    }
    return new InputException(
        output,
        "it cannot be written (" + reason(e) + ")",
        "choose a place that you may write to and that has room");
  }

  /** Runs steps side by side, and throws the failure of the first that had one. */
  public static void inParallel(Workers workers, Step... steps) throws InputException {
    List<Optional<InputException>> failures =
        workers.map(
            steps.length,
            i -> {
              try {
                steps[i].run();
                return Optional.empty();
              } catch (InputException e) {
                return Optional.of(e);
              }
            });
    for (Optional<InputException> failure : failures) {
      if (failure.isPresent()) {
        throw failure.get();
      }
    }
  }

  private static String reason(IOException e) {
    return switch (e) {
      case AccessDeniedException _ -> "permission denied";
      case FileAlreadyExistsException _ -> "a file is in the way";
      case NoSuchFileException _ -> "no such file or folder";
      case FileSystemException system -> String.valueOf(system.getReason());
      default -> String.valueOf(e.getMessage());
    };
  }
}
