package org.isophase.api;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** How one front end refers to its options when it puts a problem or a doubt into words. */
@ConsumerType
public interface Wording {
  /** For programs that call the engine, and for logs. */
  Wording PLAIN =
      option ->
          option.key().equals(OptionValue.MEMORY)
              ? "-Xmx" + (option.value().isEmpty() ? "" : option.value() + "m")
              : option.key() + (option.value().isEmpty() ? "" : "=" + option.value());

  /** The option as the user knows it. */
  String name(OptionValue option);

  /** A clause of advice together with the options, at least one, by which it is followed. */
  default String advise(String advice, List<OptionValue> options) {
    return advice + " (" + String.join(", ", options.stream().map(this::name).toList()) + ")";
  }
}
