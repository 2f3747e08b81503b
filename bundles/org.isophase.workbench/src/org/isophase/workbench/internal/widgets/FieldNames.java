package org.isophase.workbench.internal.widgets;

import java.util.regex.Pattern;
import org.isophase.api.OptionValue;
import org.isophase.api.Wording;

/** Names options as the fields of a form. */
public final class FieldNames implements Wording {
  /** The workbench's wording. */
  public static final FieldNames WORDING = new FieldNames();

  private FieldNames() {}

  /** The label of an option's field, such as "Fixed mask". */
  public static String label(String key) {
    String words = key.equals("set") ? "settings" : key.replace('-', ' ');
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  /** A text that the command line has stored, with its flags named as the fields that they are. */
  public static String reworded(String text) {
    return Pattern.compile("(?<=^| )--([a-z][a-z-]*)")
        .matcher(text)
        .replaceAll(flag -> flag.group(1).equals("set") ? "the setting" : label(flag.group(1)));
  }

  @Override
  public String name(OptionValue option) {
    String value = option.value();
    if (option.key().equals(OptionValue.MEMORY)) {
      return "start Isophase with ISOPHASE_JAVA_OPTS=-Xmx"
          + (value.isEmpty() ? "<size>" : value + "m");
    }
    return (option.isParameter() ? "the setting " + option.key() : label(option.key()))
        + (value.isEmpty() ? "" : ": " + value);
  }
}
