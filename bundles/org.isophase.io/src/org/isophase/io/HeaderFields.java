package org.isophase.io;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.image.Channels;

/** The named values of a text header. Names match in any letter case and spacing. */
public final class HeaderFields {
  private static final Pattern SPACE = Pattern.compile("\\s");

  private final Map<String, String> values = new HashMap<>();

  /** Notes a value; a later one replaces it. */
  public void put(String name, String value) {
    values.put(key(name), value.strip());
  }

  /** Notes a line of the form name, separator, value, and returns whether it is one. */
  public boolean putLine(String line, char separator) {
    int at = line.indexOf(separator);
    if (at > 0) {
      put(line.substring(0, at), line.substring(at + 1));
    }
    return at > 0;
  }

  /** The value of the first of some synonyms that is there. */
  public Optional<String> find(String... names) {
    return Stream.of(names).flatMap(name -> Stream.ofNullable(values.get(key(name)))).findFirst();
  }

  /** A value that must be there. */
  public String text(String name) {
    return find(name).orElseThrow(() -> new Damage("the field '" + name + "' is missing"));
  }

  /** A value in lower case; empty if it is missing. */
  public String word(String... names) {
    return find(names).orElse("").toLowerCase(Locale.ROOT);
  }

  /** A number, or a default. */
  public double number(String name, double otherwise) {
    return find(name).map(Numbers::one).orElse(otherwise);
  }

  /** A count of at least 1, which is also its default. */
  public int count(String name) {
    return Numbers.counts(number(name, 1))[0];
  }

  /** This many numbers, which must be there. */
  public double[] numbers(String name, int count) {
    return Numbers.of(text(name), count, name);
  }

  /** As many numbers as their default has. */
  public double[] numbers(double[] otherwise, String... names) {
    return find(names).map(text -> Numbers.of(text, otherwise.length, names[0])).orElse(otherwise);
  }

  private static String key(String name) {
    return SPACE.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** The kind of channels that a field names; the guess if it names none. */
  public Channels channels(String name, Channels guess) {
    return Stream.of(Channels.values())
        .filter(kind -> kind.name().equalsIgnoreCase(word(name)))
        .findFirst()
        .orElse(guess);
  }
}
