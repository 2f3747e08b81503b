package org.isophase.io;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The files below a folder, where a Zarr store counts as one file and no link is followed. */
public final class FileTree {

  private FileTree() {}

  /** The files at or below a name in a folder, sorted, as paths from it. The empty name is all. */
  public static List<String> files(Path folder, String name) {
    Path path = folder.resolve(name);
    if (!name.isEmpty() && (!isFolder(path) || isStore(path))) {
      return List.of(name);
    }
    String prefix = name.isEmpty() ? "" : name + "/";
    return entries(path).stream().flatMap(entry -> files(folder, prefix + entry).stream()).toList();
  }

  /** The names in a folder, sorted; none if it cannot be read. */
  public static List<String> entries(Path folder) {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
        .sorted()
        .toList();
  }

  /** The same as paths. */
  public static Stream<Path> paths(Path folder) {
    return entries(folder).stream().map(folder::resolve);
  }

  /** Whether a path is a folder, and no link to one. */
  public static boolean isFolder(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Deletes what it can of a tree. */
  public static void delete(Path path) {
    if (isFolder(path)) {
      paths(path).forEach(FileTree::delete);
    }
    path.toFile().delete();
  }

  private static boolean isStore(Path folder) {
    return Stream.of(".zgroup", ".zarray", "zarr.json")
        .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
  }
}
