package org.isophase.method.auto.internal;

import java.util.EnumSet;
import java.util.Locale;
import java.util.function.Function;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.jspecify.annotations.NonNull;

/**
 * A parameter of another method, bound once by its key and its type. Binding fails if the method
 * has no such parameter, so a renamed one cannot be dropped in silence.
 *
 * @param <T> the type of its value
 */
final class Knob<T> {
  private final Parameter<?> parameter;
  private final Function<T, String> spelling;

  /** A value for a knob. */
  record Value(Parameter<?> parameter, String text) {
    /** Settings with this value, unless the user has given one, which goes first. */
    Settings under(Settings users) {
      return users.isSet(parameter) ? users : users.withText(parameter, text);
    }
  }

  private Knob(Parameter<?> parameter, Function<T, String> spelling) {
    this.parameter = parameter;
    this.spelling = spelling;
  }

  static Knob<Integer> integer(RegistrationService method, String key) {
    return new Knob<>(find(method, key, Parameter.Kind.INTEGER), String::valueOf);
  }

  static Knob<Double> number(RegistrationService method, String key) {
    return new Knob<>(find(method, key, Parameter.Kind.NUMBER), String::valueOf);
  }

  /** A choice that must offer every constant of an enum. */
  static <E extends @NonNull Enum<E>> Knob<E> choice(
      RegistrationService method, String key, Class<E> type) {
    Function<E, String> spelling = value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    Parameter<?> parameter = find(method, key, Parameter.Kind.CHOICE);
    for (E value : EnumSet.allOf(type)) {
      if (!parameter.choices().contains(spelling.apply(value))) {
        throw new IllegalStateException(
            method.description().id() + "." + key + " does not offer " + spelling.apply(value));
      }
    }
    return new Knob<>(parameter, spelling);
  }

  Value at(T value) {
    return new Value(parameter, spelling.apply(value));
  }

  private static Parameter<?> find(RegistrationService method, String key, Parameter.Kind kind) {
    for (Parameter<?> parameter : method.description().parameters()) {
      if (parameter.key().equals(key) && parameter.kind() == kind) {
        return parameter;
      }
    }
    throw new IllegalStateException(
        method.description().id() + " has no parameter " + key + " of the kind " + kind);
  }
}
