package org.isophase.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.io.FileTree;

/**
 * Where a job's outputs will go, and what they may replace there.
 *
 * @param shown the output as the user named it
 * @param folder absolute; it need not exist yet
 * @param names the files that are known beforehand, the one that marks a finished result last
 * @param inputs files that must never be replaced
 */
record Destination(
    Path shown, Path folder, Kind kind, List<String> names, List<Path> inputs, Leave leave) {
  /** What is written. */
  enum Kind {
    /** A result, which takes the place of all that an earlier one owns. */
    RESULT,
    /** Some files, which join those of any folder on their way. */
    FILES,
    /** One file with its companions, or one folder that stands for a file. */
    FILE
  }

  /** What the user allows to be replaced. */
  enum Leave {
    NOTHING,
    EARLIER_RESULT,
    /** The earlier result, and any file that has the name of an output. */
    OUTPUTS
  }

  /** This destination with more inputs. */
  Destination reading(List<Path> more) {
    return new Destination(
        shown, folder, kind, names, Stream.concat(inputs.stream(), more.stream()).toList(), leave);
  }

  /**
   * Refuses what would fail, or destroy something.
   *
   * @return the existing files that must make way for some outputs
   */
  List<String> check(List<String> outputs, Formats formats) throws InputException {
    Path nearest = nearestFolder();
    if (!Files.isDirectory(nearest)) {
      throw refusal(nearest.getFileName() + " is a file, not a folder");
    }
    if (!Files.isWritable(nearest)) {
      throw refusal("you may not write there");
    }
    Optional<StoredResult> earlier =
        kind == Kind.RESULT ? StoredResult.find(folder) : Optional.empty();
    Set<String> owned = new LinkedHashSet<>(earlier.map(StoredResult::files).orElse(List.of()));
    Set<String> old = new LinkedHashSet<>(owned);
    for (String name : outputs) {
      checkWayTo(name);
      if (!name.endsWith("/") && Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
        old.add(name);
      }
    }
    Set<Object> read = old.isEmpty() ? Set.of() : inputIdentities();
    // A start or a mask that the earlier result kept beside it may serve again, and then stays.
    earlier.ifPresent(
        result ->
            result.summary().object("inputs").names().stream()
                .flatMap(role -> result.input(role).stream())
                .map(StoredResult.Input::name)
                .filter(
                    name ->
                        old.contains(name)
                            && !outputs.contains(name)
                            && read.contains(identity(folder.resolve(name))))
                .forEach(old::remove));
    Path real = RealPaths.of(folder);
    List<String> inputFolders =
        inputs.stream()
            .filter(Files::isDirectory)
            .map(RealPaths::of)
            .filter(input -> input.startsWith(real))
            .map(input -> real.relativize(input) + "/")
            .toList();
    for (String name : old) {
      Path file = folder.resolve(name);
      if (read.contains(identity(file)) || inputFolders.stream().anyMatch(name::startsWith)) {
        throw refusal(name + " is an input and would be replaced");
      }
      if (FileTree.isFolder(file)
          && !FileTree.entries(file).isEmpty()
          && !formats.holdsOnlyAnImage(file)) {
        throw refusal(name + " is a folder with other things in it");
      }
    }
    List<String> ordered =
        old.stream().sorted(Comparator.comparing(names::indexOf)).toList().reversed();
    for (String name : ordered) {
      if (leave == Leave.NOTHING || leave == Leave.EARLIER_RESULT && !owned.contains(name)) {
        throw new InputException(
            shown,
            name + " exists already",
            Remedy.of("replace it").with("force").or("choose another output"));
      }
    }
    return ordered;
  }

  /** The folder, or the nearest path above it that exists. */
  Path nearestFolder() {
    Path nearest = folder;
    while (!Files.exists(nearest, LinkOption.NOFOLLOW_LINKS)) {
      nearest = nearest.getParent();
    }
    return nearest;
  }

  InputException refusal(String problem) {
    return new InputException(shown, problem, "choose another output");
  }

  private void checkWayTo(String name) throws InputException {
    for (int end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) {
      Path step = folder.resolve(name.substring(0, end));
      if (Files.exists(step, LinkOption.NOFOLLOW_LINKS) && !FileTree.isFolder(step)) {
        throw refusal(name.substring(0, end) + " is a file or a link, not a folder");
      }
    }
  }

  /** The inputs, and the folders that hold them. */
  private Set<Object> inputIdentities() {
    Set<Path> paths = new HashSet<>();
    for (Path input : inputs) {
      Path path = RealPaths.of(input);
      while (path != null && paths.add(path)) {
        path = path.getParent();
      }
    }
    return paths.stream().map(Destination::identity).collect(Collectors.toSet());
  }

  /** Equal for all names of one file, also where the file system ignores their case. */
  private static Object identity(Path file) {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(file, BasicFileAttributes.class).fileKey(), RealPaths.of(file));
    } catch (IOException _) {
      return file;
    }
  }
}
