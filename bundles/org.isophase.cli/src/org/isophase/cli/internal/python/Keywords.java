package org.isophase.cli.internal.python;

import com.google.gson.JsonPrimitive;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isophase.api.OptionValue;
import org.isophase.api.Wording;
import org.isophase.results.job.Job;
import org.isophase.results.job.Option;

/**
 * Names options as Python's keyword arguments.
 *
 * @param flags the keys of the options that are on or off
 */
record Keywords(Set<String> flags) implements Wording {
  static Keywords of(List<Job> jobs) {
    Set<String> flags = new HashSet<>(Set.of("force"));
    for (Job job : jobs) {
      for (var option : job.description().options()) {
        if (option.kind() == Option.Kind.FLAG) {
          flags.add(option.key());
        }
      }
    }
    return new Keywords(flags);
  }

  @Override
  public String name(OptionValue option) {
    String value = option.value();
    if (option.key().equals(OptionValue.MEMORY)) {
      return "ISOPHASE_JAVA_OPTS=-Xmx"
          + (value.isEmpty() ? "<size>" : value + "m")
          + " in the environment that Python starts in";
    }
    if (option.isParameter()) {
      return "set={" + literal(option.key()) + ": " + literal(value) + "}";
    }
    String keyword = option.key().replace('-', '_');
    if (value.isEmpty()) {
      return flags.contains(option.key()) ? keyword + "=True" : keyword;
    }
    return keyword + "=" + literal(value);
  }

  @Override
  public String advise(String advice, List<OptionValue> options) {
    return advice
        + " with "
        + options.stream()
            .map(this::name)
            .map(name -> name.contains("=") ? name : name + "=...")
            .collect(Collectors.joining(" and "));
  }

  private static String literal(String value) {
    if (value.matches("-?\\d+(\\.\\d+)?")) {
      return value;
    }
    return switch (value) {
      case "" -> "...";
      case "true" -> "True";
      case "false" -> "False";
      default -> new JsonPrimitive(value).toString();
    };
  }
}
