package org.isophase.results.job;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.api.Names;
import org.isophase.api.OptionValue;
import org.isophase.api.format.InputException;

/**
 * A job's account of itself. Immutable.
 *
 * @param id the command's name
 * @param title the name for menus
 * @param summary one sentence on what it does
 * @param options its inputs, outputs and settings, in the order in which to show them
 */
public record JobDescription(String id, String title, String summary, List<Option<?>> options) {
  /** Every front end has these of its own. */
  private static final Set<String> RESERVED =
      Set.of(
          "threads", "force", "quiet", "debug", "help", "version", "tethered", OptionValue.MEMORY);

  /** Refuses a key that is taken, and operands that could not be told apart. */
  public JobDescription {
    Names.checked(id);
    options = List.copyOf(options);
    Set<String> keys = new HashSet<>(RESERVED);
    boolean open = false;
    for (Option<?> option : options) {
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
  }

  /**
   * A description with no options yet.
   *
   * @param id the command's name: lower-case letters, digits and hyphens
   * @param title a few words for a menu, such as "Fuse scans"
   * @param summary one sentence on what it does
   */
  public static JobDescription of(String id, String title, String summary) {
    return new JobDescription(id, title, summary, List.of());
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
    return new JobDescription(
        id, title, summary, Stream.concat(options.stream(), more.stream()).toList());
  }

  /** The option with a key. */
  public Optional<Option<?>> option(String key) {
    return options.stream().filter(option -> option.key().equals(key)).findFirst();
  }

  /** Refuses arguments that lack a required value, or part of a group of values. */
  public void check(Arguments arguments) throws InputException {
    for (Option<?> option : options) {
      if (option.isRequired() && !arguments.has(option)) {
        throw option.refusal("it is required", "give a value");
      }
      if (arguments.texts(option).size() % option.arity() != 0) {
        throw option.refusal(
            "it takes " + option.arity() + " values at a time", "give " + option.label());
      }
    }
  }
}
