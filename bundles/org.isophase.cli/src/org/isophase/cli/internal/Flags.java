package org.isophase.cli.internal;

import java.util.List;
import org.isophase.api.OptionValue;
import org.isophase.api.Wording;

/** Names options as they are typed on the command line. */
final class Flags implements Wording {
  static final Flags WORDING = new Flags();

  private Flags() {}

  @Override
  public String name(OptionValue option) {
    String value = option.value();
    if (option.key().equals(OptionValue.MEMORY)) {
      return "ISOPHASE_JAVA_OPTS=-Xmx" + (value.isEmpty() ? "<size>" : value + "m");
    }
    return option.isParameter()
        ? "--set " + option.key() + (value.isEmpty() ? "" : "=" + value)
        : ("--" + option.key() + " " + value).strip();
  }

  @Override
  public String advise(String advice, List<OptionValue> options) {
    return advice + " with " + String.join(" and ", options.stream().map(this::name).toList());
  }
}
