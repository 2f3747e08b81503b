package org.isophase.results.job;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.format.InputException;

/** The values that a user has given for a job's options. Immutable; start from {@link #NONE}. */
public final class Arguments {
  /** No value for any option. */
  public static final Arguments NONE = new Arguments(Map.of());

  private final Map<String, List<String>> texts;

  private Arguments(Map<String, List<String>> texts) {
    this.texts = texts;
  }

  /** These arguments with one more value, as a user typed it. */
  public Arguments with(Option<?> option, String text) throws InputException {
    return with(option, List.of(text));
  }

  /** These arguments with more values. Unless the option is repeated, the last one counts. */
  public Arguments with(Option<?> option, List<String> more) throws InputException {
    List<String> all = new ArrayList<>(texts(option));
    all.addAll(more);
    List<String> kept =
        option.isRepeated()
            ? all
            : all.subList(Math.max(0, all.size() - option.arity()), all.size());
    for (String text : kept) {
      option.parse(text);
    }
    Map<String, List<String>> changed = new HashMap<>(texts);
    changed.put(option.key(), List.copyOf(kept));
    return new Arguments(changed);
  }

  /** Whether an option has a value. */
  public boolean has(Option<?> option) {
    return !texts(option).isEmpty();
  }

  /** Whether a flag is given and true. */
  public boolean isOn(Option<Boolean> flag) {
    return find(flag).orElse(false);
  }

  /** The value of a required option. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  /** The value of an option, if it has one. */
  public <T> Optional<T> find(Option<T> option) {
    return has(option) ? option.value(texts(option).getLast()) : Optional.empty();
  }

  /** Every value of an option, in order. */
  public <T> List<T> all(Option<T> option) {
    List<T> values = new ArrayList<>();
    texts(option).forEach(text -> option.value(text).ifPresent(values::add));
    return values;
  }

  /** The values as they were typed. */
  public List<String> texts(Option<?> option) {
    return texts.getOrDefault(option.key(), List.of());
  }
}
