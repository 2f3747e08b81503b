package org.isophase.job.batch.internal;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.results.Checksum;
import org.isophase.results.PairFiles;
import org.isophase.results.RealPaths;
import org.isophase.results.StoredResult;

/**
 * Tells the results that a table may renew from those that another table has left in its folder.
 */
final class Ownership {
  private final Path folder;
  private final Path real;
  private final String table;
  private final Set<String> pairs = new HashSet<>();

  Ownership(Path table, Path folder, List<PairFiles> rows) {
    this.folder = folder;
    this.real = RealPaths.of(folder);
    this.table = digest(List.of(table));
    rows.forEach(files -> pairs.add(pair(files)));
  }

  /** A digest of where the table lies. */
  String table() {
    return table;
  }

  /** A digest of where a row's two images lie. */
  String pair(PairFiles files) {
    return digest(
        List.of(
            files.file(PairFiles.Role.FIXED).orElseThrow(),
            files.file(PairFiles.Role.MOVING).orElseThrow()));
  }

  /**
   * Whether a row's folder holds a result of other images, which the table does not make again. A
   * row that has kept its name in its table is the same row, whatever its images are now.
   */
  boolean isAnothers(Row row, PairFiles files, Formats formats) throws InputException {
    Path own = folder.resolve(row.name());
    if (!(Stamp.read(own).orElse(null) instanceof Stamp stamp)
        || !(StoredResult.find(own).orElse(null) instanceof StoredResult result)
        || pairs.contains(stamp.pair())
        || stamp.table().equals(table) && !row.cell("name").isEmpty()) {
      return false;
    }
    for (PairFiles.Role role : List.of(PairFiles.Role.FIXED, PairFiles.Role.MOVING)) {
      Path file = files.file(role).orElseThrow();
      if (result.input(role.toString()).orElse(null) instanceof StoredResult.Input input) {
        boolean samePlace =
            file.endsWith(input.name())
                && result.inputFolders().contains(RealPaths.of(file.resolveSibling("")));
        if (!samePlace && !input.sha256().equals(Checksum.of(formats.knownParts(List.of(file))))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The finished rows of other tables, which stay in the summary. */
  List<RowState> others(List<Row> rows) {
    Set<String> names = rows.stream().map(Row::name).collect(Collectors.toSet());
    return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
        .filter(name -> !names.contains(name) && !name.startsWith("."))
        .sorted()
        .map(folder::resolve)
        .filter(own -> Stamp.read(own).filter(stamp -> !stamp.table().equals(table)).isPresent())
        .flatMap(own -> RowState.read(own).stream())
        .toList();
  }

  /** As seen from the output, so that a study may move as a whole. */
  private String digest(List<Path> files) {
    return Checksum.of(
        files.stream()
            .map(RealPaths::of)
            .map(file -> file.getRoot().equals(real.getRoot()) ? real.relativize(file) : file)
            .toList()
            .toString());
  }
}
