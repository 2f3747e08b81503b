package org.isophase.api;

import java.util.HashMap;
import java.util.Map;

/** Values for the parameters of any number of methods. Immutable. */
public record Settings(Map<Parameter<?>, String> texts) {
  /** Every parameter at its default. */
  public static final Settings DEFAULTS = new Settings(Map.of());

  /** These settings with one more value, which must be allowed. */
  public <T> Settings with(Parameter<T> parameter, T value) {
    return withText(parameter, parameter.format(value));
  }

  /**
   * These settings with one more value, as a user typed it.
   *
   * @throws IllegalArgumentException with a message for the user, if the value is not allowed
   */
  public <T> Settings withText(Parameter<T> parameter, String text) {
    Map<Parameter<?>, String> changed = new HashMap<>(texts);
    changed.put(parameter, parameter.format(parameter.parse(text)));
    return new Settings(changed);
  }

  /** Whether the parameter was given a value, even its default. */
  public boolean isSet(Parameter<?> parameter) {
    return texts.containsKey(parameter);
  }

  /** The parameter's value. */
  public <T> T get(Parameter<T> parameter) {
    return parameter.parse(text(parameter));
  }

  /** The parameter's value as text. */
  public <T> String text(Parameter<T> parameter) {
    return texts.getOrDefault(parameter, parameter.format(parameter.defaultValue()));
  }
}
