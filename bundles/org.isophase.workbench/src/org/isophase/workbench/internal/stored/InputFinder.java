package org.isophase.workbench.internal.stored;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.results.Checksum;
import org.isophase.results.StoredResult;

/**
 * Looks for a result's inputs where they were, and near the result. A file counts only if it has
 * the bytes that the job read: in a study, every subject's scan has the same name.
 *
 * @param hints further folders to look in, first
 */
public record InputFinder(StoredResult result, List<Path> hints, Formats formats) {
  /** A result of a cohort lies this many folders below the study's at most. */
  private static final int LEVELS_ABOVE = 3;

  /** Listing more entries of a folder would take longer than asking the user. */
  private static final int MOST_ENTRIES = 2000;

  /** The file of an input. */
  public Optional<Path> find(StoredResult.Input input) {
    List<Path> folders = new ArrayList<>(hints);
    folders.addAll(result.inputFolders());
    Stream.iterate(result.folder(), Objects::nonNull, Path::getParent)
        .limit(1 + LEVELS_ABOVE)
        .forEach(folders::add);
    folders.add(Path.of("").toAbsolutePath());
    // A series of DICOM files, or a store, is itself one of the folders.
    Stream<Path> themselves =
        folders.stream()
            .filter(folder -> String.valueOf(folder.getFileName()).equals(input.name()));
    try {
      return Stream.concat(
              themselves,
              Stream.concat(folders.stream(), folders.stream().flatMap(InputFinder::entries))
                  .map(folder -> folder.resolve(input.name())))
          .filter(Files::exists)
          .distinct()
          .filter(file -> holds(file, input))
          .findFirst();
    } catch (InvalidPathException _) {
      return Optional.empty();
    }
  }

  /** Whether a file, with its other parts, is what the job read. */
  public boolean holds(Path file, StoredResult.Input input) {
    try {
      return Checksum.of(formats.knownParts(List.of(file))).equals(input.sha256())
          || Files.isDirectory(file)
              && Checksum.of(formats.findSeries(file).parts()).equals(input.sha256());
    } catch (InputException _) {
      return false;
    }
  }

  private static Stream<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.limit(MOST_ENTRIES).sorted().toList().stream();
    } catch (IOException | UncheckedIOException _) {
      return Stream.empty();
    }
  }
}
