package org.isophase.api;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.NonNull;

/**
 * A typed setting of a method. Keep it in a constant, list it in the description, and look it up in
 * the request's {@link Settings}: parameters are told apart by identity, so two methods may use one
 * key.
 *
 * @param <T> the type of its value
 */
public final class Parameter<T> {
  /** What kind of control edits the value. */
  public enum Kind {
    INTEGER,
    NUMBER,
    FLAG,
    CHOICE
  }

  private final String key;
  private final Domain<T> domain;
  private final T defaultValue;
  private final String unit;
  private final Supplier<String> help;

  /** The parser gives nothing for a text that names no allowed value. */
  private record Domain<T>(
      Kind kind,
      double minimum,
      double maximum,
      Supplier<List<String>> choices,
      Function<String, Optional<T>> parser) {}

  private Parameter(
      String key, Domain<T> domain, T defaultValue, String unit, Supplier<String> help) {
    this.key = Names.checked(key);
    this.domain = domain;
    this.unit = unit;
    this.help = help;
    this.defaultValue = parse(format(defaultValue));
  }

  /** A whole number in a closed range. */
  public static Parameter<Integer> integer(
      String key, int defaultValue, int minimum, int maximum, String help) {
    var domain =
        new Domain<Integer>(
            Kind.INTEGER,
            minimum,
            maximum,
            List::of,
            text ->
                inRange(text, minimum, maximum)
                    .filter(value -> value == Math.rint(value))
                    .map(Double::intValue));
    return new Parameter<>(key, domain, defaultValue, "", () -> help);
  }

  /** A real number in a closed range. */
  public static Parameter<Double> number(
      String key, double defaultValue, double minimum, double maximum, String help) {
    var domain =
        new Domain<Double>(
            Kind.NUMBER, minimum, maximum, List::of, text -> inRange(text, minimum, maximum));
    return new Parameter<>(key, domain, defaultValue, "", () -> help);
  }

  /** True or false. */
  public static Parameter<Boolean> flag(String key, boolean defaultValue, String help) {
    return oneOf(key, Kind.FLAG, List.of(true, false), defaultValue, help);
  }

  /** One constant of an enum, spelled in lower case with hyphens. */
  public static <E extends @NonNull Enum<E>> Parameter<E> choice(
      String key, E defaultValue, String help) {
    return oneOf(
        key,
        Kind.CHOICE,
        List.copyOf(EnumSet.allOf(defaultValue.getDeclaringClass())),
        defaultValue,
        help);
  }

  /**
   * One of some ids that may come and go, such as those of services.
   *
   * @param idToSummary asked each time; the help lists its entries, and it must always hold the
   *     default
   */
  public static Parameter<String> oneOf(
      String key,
      String defaultId,
      Supplier<SequencedMap<String, String>> idToSummary,
      String help) {
    var domain =
        new Domain<String>(
            Kind.CHOICE,
            0,
            0,
            () -> List.copyOf(idToSummary.get().keySet()),
            text -> Optional.of(text).filter(idToSummary.get()::containsKey));
    return new Parameter<>(
        key,
        domain,
        defaultId,
        "",
        () ->
            idToSummary.get().entrySet().stream()
                .map(entry -> " " + entry.getKey() + ": " + entry.getValue())
                .collect(Collectors.joining("", help, "")));
  }

  /** A new parameter like this one, with a unit such as {@code mm}. */
  public Parameter<T> withUnit(String symbol) {
    return new Parameter<>(key, domain, defaultValue, symbol, help);
  }

  /** What users type after the method's id. */
  public String key() {
    return key;
  }

  /** The kind of value. */
  public Kind kind() {
    return domain.kind;
  }

  /** The value unless it is set. */
  public T defaultValue() {
    return defaultValue;
  }

  /** The least value of a number; 0 for other kinds. */
  public double minimum() {
    return domain.minimum;
  }

  /** The greatest value of a number; 0 for other kinds. */
  public double maximum() {
    return domain.maximum;
  }

  /** The spellings of a flag or a choice; empty for numbers. */
  public List<String> choices() {
    return domain.choices.get();
  }

  /** The unit; may be empty. */
  public String unit() {
    return unit;
  }

  /** One sentence on what it does. */
  public String help() {
    return help.get();
  }

  /** The allowed values in words, such as "a whole number from 1 to 20". */
  public String allowed() {
    if (!choices().isEmpty()) {
      return "one of " + String.join(", ", choices());
    }
    return (kind() == Kind.INTEGER ? "a whole number from " : "a number from ")
        + spell(minimum())
        + " to "
        + spell(maximum());
  }

  /**
   * Reads a value, in any letter case and whatever the locale.
   *
   * @throws IllegalArgumentException with a message for the user, if the text names no allowed
   *     value
   */
  public T parse(String text) {
    return domain
        .parser
        .apply(text.strip().toLowerCase(Locale.ROOT))
        .orElseThrow(
            () -> new IllegalArgumentException("'" + text + "' is not allowed; give " + allowed()));
  }

  /** Writes a value as {@link #parse} reads it. */
  public String format(T value) {
    return spell(value);
  }

  private static <V> Parameter<V> oneOf(
      String key, Kind kind, List<V> values, V defaultValue, String help) {
    List<String> names = values.stream().map(Parameter::spell).toList();
    var domain =
        new Domain<V>(
            kind,
            0,
            0,
            () -> names,
            text -> Optional.of(names.indexOf(text)).filter(i -> i >= 0).map(values::get));
    return new Parameter<>(key, domain, defaultValue, "", () -> help);
  }

  private static Optional<Double> inRange(String text, double minimum, double maximum) {
    try {
      // Java would read a last d or f as the type of the number.
      return Optional.of(text)
          .filter(number -> !number.endsWith("d") && !number.endsWith("f"))
          .map(Double::valueOf)
          .filter(value -> value >= minimum && value <= maximum);
    } catch (NumberFormatException _) {
      return Optional.empty();
    }
  }

  private static <V> String spell(V value) {
    if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    String text = String.valueOf(value);
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
