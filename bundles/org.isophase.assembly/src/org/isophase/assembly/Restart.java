package org.isophase.assembly;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isophase.api.format.InputException;
import org.isophase.results.Json;
import org.isophase.results.Table;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Option;

/** What it takes to assemble again from places that a user has corrected. */
public final class Restart {
  private Restart() {}

  /** The option that names the table of places, which is an edited copy of one of a result. */
  public static Option<Path> option(String table) {
    return Option.input(
        "start",
        "TABLE",
        "Match only near the places of this corrected " + table + ", and do not search.");
  }

  /**
   * The options that shape a result, for its summary. A source counts only if it is a file, since a
   * folder may name a patient.
   */
  public static Json options(Arguments arguments, Option<Path> source, List<Option<?>> shaping) {
    var json = new Json();
    if (Files.isRegularFile(arguments.get(source))) {
      json.put(source.key(), String.valueOf(arguments.get(source).getFileName()));
    }
    for (Option<?> option : shaping) {
      arguments.texts(option).forEach(text -> json.put(option.key(), text));
    }
    return json;
  }

  /** The row of each name, which has numbers in some columns. */
  public static List<Integer> rows(Table table, Path file, List<String> names, List<String> numbers)
      throws InputException {
    Map<String, Integer> byName = new HashMap<>();
    for (int row = 0; row < table.size(); row++) {
      for (String column : numbers) {
        if (!(Math.abs(table.number(row, column)) < 1e9) || table.overflows(row)) {
          throw new InputException(
              file, "line " + table.line(row) + " has no number for " + column, "correct it");
        }
      }
      if (byName.put(table.text(row, "name"), row) != null) {
        throw new InputException(
            file, "it lists " + table.text(row, "name") + " twice", "remove one of the lines");
      }
    }
    List<Integer> rows = new ArrayList<>();
    for (String name : names) {
      if (!(byName.get(name.strip()) instanceof Integer row)) {
        throw new InputException(
            file, "it has no row for " + name, "give the table of a result of the same images");
      }
      rows.add(row);
    }
    return rows;
  }
}
