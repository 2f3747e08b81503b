package org.isophase.jobs.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.isophase.api.format.InputException;

/** Puts the system's errors into words for the user. */
public final class Failures {
  private Failures() {}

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
