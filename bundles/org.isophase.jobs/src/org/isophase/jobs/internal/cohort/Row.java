package org.isophase.jobs.internal.cohort;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.RegisterOptions;

/**
 * One pair of a table.
 *
 * @param index from 0
 * @param name of its folder
 * @param cells the texts by the name of their column
 * @param fault why it cannot run; empty if it can
 */
public record Row(
    int index,
    long line,
    String name,
    Map<String, String> cells,
    Path base,
    Procedure defaults,
    String fault) {
  String cell(String column) {
    return cells.getOrDefault(column, "");
  }

  /** What the row asks for. */
  RegisterOptions options() throws InputException {
    if (!fault.isEmpty()) {
      throw new InputException("line " + line, fault, "correct the row");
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
    Procedure procedure =
        new Procedure(
            model.or(defaults::model),
            cell("method").isEmpty()
                ? defaults.methods()
                : List.of(cell("method").toLowerCase(Locale.ROOT).split("[,; ]+")),
            defaults.settings());
    return new RegisterOptions(
        required("fixed"),
        required("moving"),
        procedure,
        path("initial"),
        path("fixedmask"),
        path("movingmask"),
        Interpolation.LINEAR,
        Optional.empty(),
        Optional.empty());
  }

  private Path required(String column) throws InputException {
    return path(column)
        .orElseThrow(
            () ->
                new InputException(
                    "line " + line, "it names no " + column + " image", "fill in the cell"));
  }

  /** A table that was made on Windows has backslashes. */
  private Optional<Path> path(String column) throws InputException {
    try {
      Path path = base.resolve(cell(column));
      return cell(column).isEmpty()
          ? Optional.empty()
          : Optional.of(Files.exists(path) ? path : base.resolve(cell(column).replace('\\', '/')));
    } catch (InvalidPathException _) {
      throw new InputException(
          "line " + line, "its " + column + " cell is no file name", "correct it");
    }
  }
}
