package org.isophase.engine;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.ResolutionLimit;

/**
 * How to register: the methods, the model and the settings. Immutable; start from {@link #DEFAULT}.
 */
public final class Procedure {
  /** The id of the method that runs unless another is named. */
  public static final String AUTO = "auto";

  /** No settings. */
  public static final Procedure DEFAULT =
      new Procedure(
          Optional.empty(), List.of(AUTO), List.of(), Intent.SEARCH, ResolutionLimit.NONE);

  private final Optional<Model> model;
  private final List<String> methods;
  private final List<String> settings;
  private final Intent intent;
  private final ResolutionLimit resolution;

  private Procedure(
      Optional<Model> model,
      List<String> methods,
      List<String> settings,
      Intent intent,
      ResolutionLimit resolution) {
    this.model = model;
    this.methods = List.copyOf(methods);
    this.settings = List.copyOf(settings);
    this.intent = intent;
    this.resolution = resolution;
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

  /** How much the caller knows of the pose. */
  public Intent intent() {
    return intent;
  }

  /** The bounds on the levels. */
  public ResolutionLimit resolution() {
    return resolution;
  }

  /** The model; empty for the methods' own. */
  public Optional<Model> model() {
    return model;
  }

  /** The ids of the methods, in order. */
  public List<String> methods() {
    return methods;
  }

  /** The settings, in order. */
  public List<String> settings() {
    return settings;
  }
}
