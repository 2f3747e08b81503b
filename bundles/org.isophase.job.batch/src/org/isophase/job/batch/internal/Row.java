package org.isophase.job.batch.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.PairFiles;
import org.isophase.results.Table;

/**
 * One pair of a table.
 *
 * @param index from 0
 * @param name of its folder
 * @param defaults for what the row does not name
 * @param fault why it cannot run; empty if it can
 */
record Row(Table table, int index, String name, Procedure defaults, String fault) {
  String cell(String column) {
    return table.text(index, column);
  }

  /** What the row asks for. */
  PairFiles files() throws InputException {
    if (!fault.isEmpty()) {
      throw new InputException("line " + table.line(index), fault, "correct the row");
    }
    Optional<Model> model =
        Stream.of(Model.values())
            .filter(known -> known.name().equalsIgnoreCase(cell("model")))
            .findFirst();
    if (model.isEmpty() && !cell("model").isEmpty()) {
      throw new InputException(
          "model '" + cell("model") + "'",
          "there is none such",
          "give translation, rigid, similarity, affine or deformable");
    }
    Procedure procedure = model.map(defaults::withModel).orElse(defaults);
    if (!cell("method").isEmpty()) {
      procedure =
          procedure.withMethods(List.of(cell("method").toLowerCase(Locale.ROOT).split("[,; ]+")));
    }
    return PairFiles.of(required("fixed"), required("moving"), procedure)
        .with(PairFiles.Role.INITIAL, table.path(index, "initial"))
        .with(PairFiles.Role.FIXED_MASK, table.path(index, "fixed-mask"))
        .with(PairFiles.Role.MOVING_MASK, table.path(index, "moving-mask"));
  }

  /** Every file that it names, also if the row is bad. */
  List<Path> paths() {
    List<Path> paths = new ArrayList<>();
    for (String column : PairTable.FILE_COLUMNS) {
      try {
        table.path(index, column).ifPresent(paths::add);
      } catch (InputException _) {
        // The cell is no file's name.
      }
    }
    return paths;
  }

  private Path required(String column) throws InputException {
    return table
        .path(index, column)
        .orElseThrow(
            () ->
                new InputException(
                    "line " + table.line(index),
                    "it names no " + column + " image",
                    "fill in the cell"));
  }
}
