package org.isophase.engine;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.api.ResolutionLimit;
import org.isophase.api.Settings;

/**
 * How to register: the methods, the model and the settings. Immutable; start from {@link #DEFAULT}.
 *
 * @param model the model; empty for the methods' own
 * @param methods the ids of the methods, in order
 * @param settings the settings, in order
 * @param intent how much the caller knows of the pose
 * @param resolution the bounds on the levels
 */
public record Procedure(
    Optional<Model> model,
    List<String> methods,
    List<String> settings,
    Intent intent,
    ResolutionLimit resolution) {
  /** The id of the method that runs unless another is named. */
  public static final String AUTO = "auto";

  /** No settings. */
  public static final Procedure DEFAULT =
      new Procedure(
          Optional.empty(), List.of(AUTO), List.of(), Intent.SEARCH, ResolutionLimit.NONE);

  /** Checks and copies its arguments. */
  public Procedure {
    methods = List.copyOf(methods);
    settings = List.copyOf(settings);
  }

  /** This procedure for a model. */
  public Procedure withModel(Model other) {
    return new Procedure(Optional.of(other), methods, settings, intent, resolution);
  }

  /**
   * This procedure with the methods of these ids, each starting from the result of the one before.
   */
  public Procedure withMethods(List<String> ids) {
    return new Procedure(model, ids, settings, intent, resolution);
  }

  /**
   * This procedure with settings of the form {@code ID.KEY=VALUE}. Of two for one key, the later
   * counts.
   */
  public Procedure withSettings(List<String> assignments) {
    return new Procedure(model, methods, assignments, intent, resolution);
  }

  /** This procedure for a caller who knows more, or less, of the pose. */
  public Procedure withIntent(Intent other) {
    return new Procedure(model, methods, settings, other, resolution);
  }

  /** This procedure within bounds on the levels. */
  public Procedure withResolution(ResolutionLimit other) {
    return new Procedure(model, methods, settings, intent, other);
  }

  /** The text of a parameter's last setting, or of its default. */
  public String setting(MethodDescription method, Parameter<?> parameter) {
    String prefix = method.id() + "." + parameter.key() + "=";
    return settings.reversed().stream()
        .filter(setting -> setting.startsWith(prefix))
        .map(setting -> setting.substring(prefix.length()))
        .findFirst()
        .orElse(Settings.DEFAULTS.text(parameter));
  }
}
