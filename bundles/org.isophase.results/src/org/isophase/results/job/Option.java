package org.isophase.results.job;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isophase.api.Names;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;

/**
 * A typed input, output or setting of a job. Keep it in a constant, list it in the description, and
 * look it up in the {@link Arguments}. Immutable.
 *
 * @param <T> the type of one value
 * @param key the name by which users and remedies refer to it
 * @param label what stands for the value in the help; empty for a flag
 * @param help a sentence or two on what it does
 * @param choices all values of a choice or a flag; the usual ones of any other kind
 */
public record Option<T>(
    String key,
    String label,
    String help,
    Domain<T> domain,
    List<String> choices,
    Set<Trait> traits) {

  /** What kind of control edits a value. More may come, so treat an unknown one as text. */
  public enum Kind {
    /** A file or folder that is read. */
    INPUT,
    OUTPUT_FILE,
    OUTPUT_FOLDER,
    TEXT,
    INTEGER,
    NUMBER,
    FLAG,
    CHOICE,
    /** The ids of methods, with commas between them. */
    METHODS,
    /** A method's parameter and its value, as {@code ID.KEY=VALUE}. */
    SETTING
  }

  private enum Trait {
    OPERAND,
    REQUIRED,
    REPEATED,
    FOR_SCRIPTS
  }

  /** The parser gives nothing for a text that names no allowed value. */
  private record Domain<T>(Kind kind, String allowed, Function<String, Optional<T>> parser) {}

  /** Checks and copies its arguments. */
  public Option {
    key = Names.checked(key);
    choices = List.copyOf(choices);
    traits = Set.copyOf(traits);
  }

  private Option(String key, String label, String help, Domain<T> domain) {
    this(key, label, help, domain, List.of(), Set.of());
  }

  /**
   * A file or folder that is read.
   *
   * @param label stands for the value in the help, such as {@code IMAGE}; several words, such as
   *     {@code IMAGE LABELS}, make an option that takes as many values at a time
   */
  public static Option<Path> input(String key, String label, String help) {
    return path(Kind.INPUT, key, label, help);
  }

  /** The folder that is written. Its key is {@code output}. */
  public static Option<Path> outputFolder(String help) {
    return path(Kind.OUTPUT_FOLDER, "output", "DIR", help);
  }

  /** The file that is written. Its key is {@code output}. */
  public static Option<Path> outputFile(String label, String help) {
    return path(Kind.OUTPUT_FILE, "output", label, help);
  }

  /** Any text. */
  public static Option<String> text(String key, String label, String help) {
    return text(Kind.TEXT, key, label, help);
  }

  /** A whole number in a closed range. */
  public static Option<Integer> integer(String key, int minimum, int maximum, String help) {
    String allowed =
        "a whole number from " + minimum + (maximum == Integer.MAX_VALUE ? "" : " to " + maximum);
    return new Option<>(
        key,
        "N",
        help,
        new Domain<Integer>(
            Kind.INTEGER,
            allowed,
            text ->
                Optional.of(text.strip())
                    .filter(digits -> digits.matches("[+-]?\\d{1,9}"))
                    .map(Integer::valueOf)
                    .filter(value -> value >= minimum && value <= maximum)));
  }

  /** Numbers from 0 or names, with commas between them. Between numbers, spaces will do. */
  public static Option<List<String>> numbersOrNames(String key, String help) {
    return new Option<>(
        key,
        "N|NAME[,...]",
        help,
        new Domain<List<String>>(
            Kind.TEXT,
            "a number from 0 or a name, or several with commas between them",
            text ->
                Optional.of(text.strip())
                    .map(list -> list.split(list.matches("[\\d,; ]+") ? "[,; ]+" : "[,;]", -1))
                    .map(items -> Stream.of(items).map(String::strip).toList())
                    .filter(items -> !items.contains(""))));
  }

  /** A real number, which may be NaN. */
  public static Option<Double> number(String key, String label, String help) {
    return new Option<>(
        key, label, help, new Domain<Double>(Kind.NUMBER, "a number", Option::real));
  }

  /** Something that is on or off; off unless it is given. See {@link Arguments#isOn}. */
  public static Option<Boolean> flag(String key, String help) {
    return oneOf(Kind.FLAG, key, "", List.of(true, false), help);
  }

  /** One of some values, each spelled as its text in lower case. */
  public static <V> Option<V> choice(String key, String label, List<V> values, String help) {
    return oneOf(Kind.CHOICE, key, label, values, help);
  }

  /** This option as a required one that is given by its place rather than by its key. */
  public Option<T> operand() {
    return with(Trait.OPERAND, true).required();
  }

  /** This option as one that must be given. */
  public Option<T> required() {
    return with(Trait.REQUIRED, true);
  }

  /** This option, such as an operand, as one that may be left out. */
  public Option<T> optional() {
    return with(Trait.REQUIRED, false);
  }

  /** This option as one that takes any number of values. Otherwise the last one counts. */
  public Option<T> repeated() {
    return with(Trait.REPEATED, true);
  }

  /** This option as one that forms leave out. */
  public Option<T> forScripts() {
    return with(Trait.FOR_SCRIPTS, true);
  }

  /** This option with usual values, which completion and forms offer. */
  public Option<T> suggesting(String... usual) {
    return new Option<>(key, label, help, domain, List.of(usual), traits);
  }

  /** How many values it takes at a time. */
  public int arity() {
    return label.split(" ").length;
  }

  /** The kind of value. */
  public Kind kind() {
    return domain.kind;
  }

  /** Whether it is given by its place. */
  public boolean isOperand() {
    return traits.contains(Trait.OPERAND);
  }

  /** Whether it must be given. */
  public boolean isRequired() {
    return traits.contains(Trait.REQUIRED);
  }

  /** Whether it takes any number of values. */
  public boolean isRepeated() {
    return traits.contains(Trait.REPEATED);
  }

  /** Whether forms leave it out. */
  public boolean isForScripts() {
    return traits.contains(Trait.FOR_SCRIPTS);
  }

  /** Reads one value, whatever the locale. */
  public T parse(String text) throws InputException {
    Optional<T> value = domain.parser.apply(text);
    if (value.isEmpty()) {
      throw refusal(
          text,
          text.isEmpty() ? "the value is empty" : "the value is not allowed",
          "give " + (text.isEmpty() ? "one" : domain.allowed));
    }
    return value.get();
  }

  /** The refusal of this option, whatever its value. */
  public InputException refusal(String cause, String remedy) {
    return new InputException(OptionValue.of(key), cause, Remedy.of(remedy));
  }

  /** The refusal of a value of this option. */
  public InputException refusal(String value, String cause, String remedy) {
    return new InputException(OptionValue.of(key, value), cause, Remedy.of(remedy));
  }

  Optional<T> value(String text) {
    return domain.parser.apply(text);
  }

  static Option<String> text(Kind kind, String key, String label, String help) {
    return new Option<>(key, label, help, new Domain<String>(kind, "a text", Optional::of));
  }

  private Option<T> with(Trait trait, boolean present) {
    Set<Trait> changed = new HashSet<>(traits);
    changed.remove(trait);
    changed.addAll(present ? Set.of(trait) : Set.of());
    return new Option<>(key, label, help, domain, choices, changed);
  }

  private static Option<Path> path(Kind kind, String key, String label, String help) {
    String allowed =
        "a file's name that the system's encoding can spell; for other letters than ASCII, use a"
            + " UTF-8 locale";
    return new Option<>(key, label, help, new Domain<Path>(kind, allowed, Option::file));
  }

  private static <V> Option<V> oneOf(
      Kind kind, String key, String label, List<V> values, String help) {
    List<String> names =
        values.stream().map(value -> String.valueOf(value).toLowerCase(Locale.ROOT)).toList();
    var domain =
        new Domain<V>(
            kind,
            "one of " + String.join(", ", names),
            text ->
                Optional.of(names.indexOf(text.strip().toLowerCase(Locale.ROOT)))
                    .filter(i -> i >= 0)
                    .map(values::get));
    return new Option<>(key, label, help, domain, names, Set.of());
  }

  private static Optional<Path> file(String text) {
    try {
      return text.isEmpty() ? Optional.empty() : Optional.of(Path.of(text));
    } catch (InvalidPathException _) {
      return Optional.empty();
    }
  }

  private static Optional<Double> real(String text) {
    try {
      return Optional.of(Double.valueOf(text.replaceFirst("(?i)^nan$", "NaN")));
    } catch (NumberFormatException _) {
      return Optional.empty();
    }
  }
}
