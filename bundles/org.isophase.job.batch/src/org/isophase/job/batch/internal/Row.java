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
import org.isophase.results.PairOptions;
import org.isophase.results.Table;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Option;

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
    Arguments arguments = Arguments.NONE;
    for (var entry : PairTable.OPTIONS.entrySet()) {
      Option<?> option = entry.getValue();
      if (option.isOperand()
          || entry.getKey().stream().anyMatch(column -> !cell(column).isEmpty())) {
        List<String> values = new ArrayList<>();
        for (String column : entry.getKey()) {
          values.add(
              option.kind() == Option.Kind.INPUT ? required(column).toString() : cell(column));
        }
        arguments = arguments.with(option, values);
      }
    }
    return PairOptions.files(arguments, procedure);
  }

  /** Every file that it names, also if the row is bad. */
  List<Path> paths() {
    List<Path> paths = new ArrayList<>();
    for (String column :
        PairTable.OPTIONS.entrySet().stream()
            .filter(entry -> entry.getValue().kind() == Option.Kind.INPUT)
            .flatMap(entry -> entry.getKey().stream())
            .toList()) {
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
                    "it names no " + column + (column.contains("-") ? " file" : " image"),
                    "fill in the cell"));
  }
}
