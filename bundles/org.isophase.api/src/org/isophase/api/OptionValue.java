package org.isophase.api;

/**
 * One of a caller's options, and perhaps a value for it, as a message refers to it. Each front end
 * spells it in its own way: as a flag, a field of a form or a keyword. Immutable.
 *
 * @param key the option's key
 * @param value the value; empty if the message names none
 */
public record OptionValue(String key, String value) {
  /** The key of the memory that Java may use. Its value is in megabytes. */
  public static final String MEMORY = "memory";

  /** An option of a job, such as {@code model}, or a parameter, such as {@code auto.search}. */
  public static OptionValue of(String key) {
    return new OptionValue(key, "");
  }

  /** An option with a value. */
  public static OptionValue of(String key, String value) {
    return new OptionValue(key, value);
  }

  /** Whether this is a method's parameter, whose key is {@code ID.KEY}. */
  public boolean isParameter() {
    return key.contains(".");
  }
}
