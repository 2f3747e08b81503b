package org.isophase.jobs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.InputException;

/**
 * Where a job's outputs will go.
 *
 * @param shown the output as the user named it
 * @param folder absolute; it need not exist yet
 * @param names every file that this kind of job may write there, the one that marks a finished
 *     result last
 * @param inputs files that must never be replaced
 */
public record Destination(
    Path shown, Path folder, List<String> names, List<Path> inputs, boolean force) {
  /** The place of one output, which may have several parts in one folder. It is checked. */
  public static Destination ofFile(Path file, FileFormat format, List<Path> inputs, boolean force)
      throws InputException {
    // A folder that does not exist has no earlier header, which could name other parts.
    return ofFile(
        file,
        format.parts(
            file.resolveSibling(".isophase-none").resolve(String.valueOf(file.getFileName()))),
        inputs,
        force);
  }

  /** The place of an output with these parts. It is checked. */
  public static Destination ofFile(Path file, List<Path> parts, List<Path> inputs, boolean force)
      throws InputException {
    List<String> names = parts.stream().map(part -> String.valueOf(part.getFileName())).toList();
    Destination destination =
        new Destination(file, file.toAbsolutePath().getParent(), names, inputs, force);
    destination.check();
    return destination;
  }

  /** Refuses early what would otherwise fail, or destroy something, after the work is done. */
  public void check() throws InputException {
    Path nearest = nearestFolder();
    if (!Files.isDirectory(nearest)) {
      throw new InputException(
          shown, nearest.getFileName() + " is a file, not a folder", "choose another output");
    }
    if (!Files.isWritable(nearest)) {
      throw new InputException(shown, "you may not write there", "choose another output");
    }
    List<Path> existing =
        names.stream()
            .map(folder::resolve)
            .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
            .toList();
    for (Path file : existing) {
      if (inputs.stream().anyMatch(input -> isSame(input, file))) {
        throw new InputException(
            shown,
            file.getFileName() + " is an input and would be replaced",
            "choose another output");
      }
      if (Files.isDirectory(file) && !isOurs(file)) {
        throw new InputException(
            shown,
            file.getFileName() + " is a folder with other things in it",
            "choose another output");
      }
    }
    if (!existing.isEmpty() && !force) {
      throw new InputException(
          shown,
          existing.getLast().getFileName() + " exists already",
          "add --force to replace it, or choose another output");
    }
  }

  /** The folder, or the nearest path above it that exists. */
  Path nearestFolder() {
    Path nearest = folder;
    while (!Files.exists(nearest, LinkOption.NOFOLLOW_LINKS)) {
      nearest = nearest.getParent();
    }
    return nearest;
  }

  /** A name that ends in a slash is a folder of numbered files. */
  private boolean isOurs(Path subfolder) {
    return names.contains(subfolder.getFileName() + "/")
        && Stream.of(Objects.requireNonNullElse(subfolder.toFile().list(), new String[0]))
            .allMatch(name -> name.matches("\\d+\\.(tfm|nii\\.gz)"));
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException _) {
      return false;
    }
  }
}
