package org.isophase.cli.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.cli.CommandLine;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;

/** What the user typed after a command. Of an option that is given twice, the last value counts. */
record TypedWords(CommandLine line, String remedy) {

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

  Optional<Path> path(String option) throws InputException {
    return has(option) ? Optional.of(toPath(all(option).getLast())) : Optional.empty();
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

  InputException refusal(String option, String allowed) {
    return new InputException(
        OptionValue.of(option, all(option).getLast()),
        "the value is not allowed",
        Remedy.of(allowed));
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
