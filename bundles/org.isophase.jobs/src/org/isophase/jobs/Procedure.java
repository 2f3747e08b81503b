package org.isophase.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;

/**
 * How to register.
 *
 * @param model empty for the methods' own
 * @param methods ids, run in this order
 * @param settings of the form {@code ID.KEY=VALUE}; of two for one key, the later counts
 */
public record Procedure(Optional<Model> model, List<String> methods, List<String> settings) {
  /** No settings. */
  public static final Procedure DEFAULT =
      new Procedure(Optional.empty(), List.of(Methods.DEFAULT), List.of());

  /** This procedure with a setting that holds unless the user's own say otherwise. */
  public Procedure preferring(String setting) {
    return new Procedure(
        model, methods, Stream.concat(Stream.of(setting), settings.stream()).toList());
  }

  /** The options that say this on the command line. */
  public List<String> arguments() {
    List<String> words = new ArrayList<>(List.of("--method", String.join(",", methods)));
    model.ifPresent(chosen -> words.addAll(List.of("--model", chosen.toString())));
    settings.forEach(setting -> words.addAll(List.of("--set", setting)));
    return words;
  }
}
