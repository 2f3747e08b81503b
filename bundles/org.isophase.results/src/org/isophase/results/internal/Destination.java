package org.isophase.results.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;

/**
 * Where a job's outputs will go.
 *
 * @param shown the output as the user named it
 * @param folder absolute; it need not exist yet
 * @param names every file that this kind of job may write there, the one that marks a finished
 *     result last
 * @param listed those of the names that an earlier result's summary lists as its own
 * @param isResult whether the whole folder is one result
 * @param inputs files that must never be replaced
 */
public record Destination(
    Path shown,
    Path folder,
    List<String> names,
    List<String> listed,
    boolean isResult,
    List<Path> inputs,
    boolean force) {
  /** The place of some files that make no result. */
  public static Destination ofFiles(
      Path shown, Path folder, List<String> names, List<Path> inputs, boolean force) {
    return new Destination(shown, folder.toAbsolutePath(), names, List.of(), false, inputs, force);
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
      if (inputs.stream().anyMatch(input -> liesIn(input, file))) {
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
          Remedy.of("replace it").with("force").or("choose another output"));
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

  /** A name that ends in a slash is a folder: one that a result lists, or one of numbered files. */
  private boolean isOurs(Path subfolder) {
    String own = subfolder.getFileName() + "/";
    return listed.contains(own)
        || isStore(subfolder)
        || names.contains(own)
            && Stream.of(Objects.requireNonNullElse(subfolder.toFile().list(), new String[0]))
                .allMatch(name -> name.matches("\\d+\\.(tfm|nii\\.gz)"));
  }

  /** A Zarr store is a folder that stands for one file. */
  static boolean isStore(Path folder) {
    return Stream.of(".zgroup", ".zarray", "zarr.json")
        .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
  }

  /** Whether an input is this file, or lies within this folder. */
  private static boolean liesIn(Path input, Path output) {
    try {
      return Files.isSameFile(input, output)
          || Files.isDirectory(output) && input.toRealPath().startsWith(output.toRealPath());
    } catch (IOException _) {
      return false;
    }
  }
}
