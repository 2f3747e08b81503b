package org.isophase.results.job;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;

/** A job's account of itself. Immutable. */
public final class JobDescription {
  /** Every front end has these of its own. */
  private static final Set<String> RESERVED =
      Set.of(
          "threads", "force", "quiet", "debug", "help", "version", "tethered", OptionValue.MEMORY);

  private final String id;
  private final String title;
  private final String summary;
  private final List<Option<?>> options;

  private JobDescription(String id, String title, String summary, List<Option<?>> options) {
    this.id = id;
    this.title = title;
    this.summary = summary;
    this.options = options;
  }

  /**
   * A description with no options yet.
   *
   * @param id the command's name: lower-case letters, digits and hyphens
   * @param title a few words for a menu, such as "Fuse scans"
   * @param summary one sentence on what it does
   */
  public static JobDescription of(String id, String title, String summary) {
    return new JobDescription(Option.checked(id), title, summary, List.of());
  }

  /** This description with further options. */
  public JobDescription with(Option<?>... more) {
    return with(List.of(more));
  }

  /**
   * This description with further options. Keys must differ, and an operand that is repeated or may
   * be left out comes after all other operands.
   */
  public JobDescription with(List<Option<?>> more) {
    List<Option<?>> all = new ArrayList<>(options);
    all.addAll(more);
    Set<String> keys = new HashSet<>(RESERVED);
    boolean open = false;
    for (Option<?> option : all) {
      if (!keys.add(option.key())) {
        throw new IllegalArgumentException(
            id + " cannot have the option " + option.key() + ": the key is taken");
      }
      if (option.isOperand() && open) {
        throw new IllegalArgumentException(
            id + " cannot tell where its operand " + option.key() + " begins");
      }
      open |= option.isOperand() && (option.isRepeated() || !option.isRequired());
    }
    return new JobDescription(id, title, summary, List.copyOf(all));
  }

  /** The command's name. */
  public String id() {
    return id;
  }

  /** The name for menus. */
  public String title() {
    return title;
  }

  /** One sentence on what it does. */
  public String summary() {
    return summary;
  }

  /** Its inputs, outputs and settings, in the order in which to show them. */
  public List<Option<?>> options() {
    return options;
  }

  /** The option with a key. */
  public Optional<Option<?>> option(String key) {
    return options.stream().filter(option -> option.key().equals(key)).findFirst();
  }

  /** Refuses arguments that lack a required value, or part of a group of values. */
  public void check(Arguments arguments) throws InputException {
    for (Option<?> option : options) {
      if (option.isRequired() && !arguments.has(option)) {
        throw new InputException(
            OptionValue.of(option.key()), "it is required", Remedy.of("give a value"));
      }
      if (arguments.texts(option).size() % option.arity() != 0) {
        throw new InputException(
            OptionValue.of(option.key()),
            "it takes " + option.arity() + " values at a time",
            Remedy.of("give " + option.label()));
      }
    }
  }
}
