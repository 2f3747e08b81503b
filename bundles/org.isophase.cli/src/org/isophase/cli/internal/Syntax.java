package org.isophase.cli.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.isophase.api.format.InputException;

/** What a command takes: the one source of its parser and its help. */
final class Syntax {
  private static final int HELP_COLUMN = 26;

  private final String name;
  private final String summary;
  private final Map<String, String> operands = new LinkedHashMap<>();
  private final Options options = new Options();
  private int least;
  private int most;

  Syntax(String name, String summary) {
    this.name = name;
    this.summary = summary;
  }

  String name() {
    return name;
  }

  String summary() {
    return summary;
  }

  Syntax operand(String label, String help) {
    return operand(label, help, true, false);
  }

  /** Adds an operand with as many values as its label has words. */
  Syntax operand(String label, String help, boolean required, boolean repeated) {
    String shown = label + (repeated ? "..." : "");
    operands.put(required ? shown : "[" + shown + "]", help);
    int arity = label.split(" ").length;
    least += required ? arity : 0;
    most = repeated ? Integer.MAX_VALUE : most + arity;
    return this;
  }

  /**
   * Adds an option with a value for each word of its label, or a flag if the label is empty. A name
   * such as {@code o|output} has a short form.
   */
  Syntax option(String names, String label, String help) {
    int bar = names.indexOf('|');
    var option =
        new Option(
            bar < 0 ? null : names.substring(0, bar),
            names.substring(bar + 1),
            !label.isEmpty(),
            help);
    option.setArgName(label);
    if (!label.isEmpty()) {
      option.setArgs(label.split(" ").length);
    }
    options.addOption(option);
    return this;
  }

  /** Adds the options that hold everywhere. */
  Syntax withCommonOptions() {
    return option(
            "threads",
            "N",
            "Use this many threads (default: all cores). Results do not depend on it.")
        .option("force", "", "Replace an existing output.")
        .option("q|quiet", "", "Print no progress, warnings or summary.")
        .option("debug", "", "Print stack traces.")
        .option("h|help", "", "Show this help.");
  }

  TypedWords parse(List<String> words) throws InputException {
    try {
      var parser =
          DefaultParser.builder()
              .setAllowPartialMatching(false)
              .setStripLeadingAndTrailingQuotes(false)
              .get();
      TypedWords arguments =
          new TypedWords(parser.parse(options, words.toArray(new String[0])), remedy());
      List<String> given = arguments.operands();
      if (given.size() < least && !arguments.has("help")) {
        throw new InputException(
            name,
            String.join(" ", operands.keySet()).replace("...", "").split(" ")[given.size()]
                + " is missing",
            remedy());
      }
      if (given.size() > most) {
        throw new InputException(given.get(most), "this argument is one too many", remedy());
      }
      return arguments;
    } catch (UnrecognizedOptionException e) {
      throw new InputException(e.getOption(), "there is no such option", remedy());
    } catch (MissingArgumentException e) {
      throw new InputException("--" + e.getOption().getLongOpt(), "its value is missing", remedy());
    } catch (ParseException e) {
      throw new InputException(name, String.valueOf(e.getMessage()), remedy());
    }
  }

  String help() {
    StringBuilder text =
        new StringBuilder(
            "Usage: "
                + String.join(" ", "isophase", name, String.join(" ", operands.keySet())).strip()
                + " [OPTIONS]\n"
                + summary
                + "\n\n");
    operands.forEach((label, help) -> text.append(entry(label, help)));
    return text + optionHelp();
  }

  Stream<String> optionNames() {
    return options.getOptions().stream().map(option -> "--" + option.getLongOpt());
  }

  String optionHelp() {
    StringBuilder text = new StringBuilder();
    for (Option option : options.getOptions()) {
      text.append(
          entry(
              (option.getOpt() == null ? "" : "-" + option.getOpt() + ", ")
                  + "--"
                  + option.getLongOpt()
                  + " "
                  + option.getArgName(),
              option.getDescription()));
    }
    return text.toString();
  }

  /** A term and its explanation, in two columns. */
  static String entry(String term, String help) {
    return "  "
        + term
        + " ".repeat(Math.max(1, HELP_COLUMN - 2 - term.length()))
        + Terminal.wrapped(HELP_COLUMN, help).stripLeading();
  }

  private String remedy() {
    return "see 'isophase " + name + " --help'";
  }
}
