package org.isophase.cli.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.cli.CommandLine;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Procedure;

/** What the user typed after a command. Of an option that is given twice, the last value counts. */
final class Arguments {
  private final CommandLine line;
  private final String remedy;

  Arguments(CommandLine line, String remedy) {
    this.line = line;
    this.remedy = remedy;
  }

  List<String> operands() {
    return line.getArgList();
  }

  Path operand(int index) throws InputException {
    return toPath(operands().get(index));
  }

  /** The operands from one on. */
  List<Path> paths(int first) throws InputException {
    List<Path> paths = new ArrayList<>();
    for (int i = first; i < operands().size(); i++) {
      paths.add(operand(i));
    }
    return paths;
  }

  boolean has(String option) {
    return line.hasOption(option);
  }

  List<String> all(String option) {
    return has(option) ? List.of(line.getOptionValues(option)) : List.of();
  }

  Optional<String> text(String option) {
    return all(option).reversed().stream().findFirst();
  }

  /** The value of each use of an option. */
  List<Path> paths(String option) throws InputException {
    List<Path> paths = new ArrayList<>();
    for (String text : all(option)) {
      paths.add(toPath(text));
    }
    return paths;
  }

  Optional<Path> path(String option) throws InputException {
    return has(option) ? Optional.of(toPath(all(option).getLast())) : Optional.empty();
  }

  Path requiredPath(String option) throws InputException {
    return path(option)
        .orElseThrow(() -> new InputException("--" + option, "it is required", remedy));
  }

  OptionalDouble number(String option) throws InputException {
    try {
      return has(option)
          ? OptionalDouble.of(
              Double.parseDouble(all(option).getLast().replaceFirst("(?i)^nan$", "NaN")))
          : OptionalDouble.empty();
    } catch (NumberFormatException _) {
      throw refusal(option, "give a number");
    }
  }

  /** One of some values, by its text in any letter case. */
  <T> Optional<T> choice(String option, List<T> values) throws InputException {
    if (!has(option)) {
      return Optional.empty();
    }
    for (T value : values) {
      if (String.valueOf(value).equalsIgnoreCase(all(option).getLast())) {
        return Optional.of(value);
      }
    }
    throw refusal(option, "give one of " + Terminal.commas(values));
  }

  Procedure procedure(String method) throws InputException {
    return new Procedure(
        choice("model", List.of(Model.values())),
        has("method") ? List.of(String.join(",", all("method")).split(",")) : List.of(method),
        all("set"));
  }

  Interpolation interpolation() throws InputException {
    return choice("interpolation", List.of(Interpolation.values())).orElse(Interpolation.LINEAR);
  }

  InputException refusal(String option, String allowed) {
    return new InputException(
        "--" + option + " " + all(option).getLast(), "the value is not allowed", allowed);
  }

  private Path toPath(String text) throws InputException {
    if (text.isEmpty()) {
      throw new InputException("''", "a file's name is empty", remedy);
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException _) {
      throw new InputException(
          text,
          "the system's encoding cannot spell this name",
          "use a UTF-8 locale, such as LC_ALL=C.UTF-8");
    }
  }
}
