package org.isophase.api;

import java.time.Duration;

/** One finished run of a method, as {@code result.json} and the report list it. Immutable. */
public final class Stage {
  private final MethodDescription method;
  private final Model model;
  private final Settings settings;
  private final RegistrationResult result;
  private final Duration time;

  private Stage(
      MethodDescription method,
      Model model,
      Settings settings,
      RegistrationResult result,
      Duration time) {
    this.method = method;
    this.model = model;
    this.settings = settings;
    this.result = result;
    this.time = time;
  }

  /** Runs a method and records the run. */
  public static Stage run(RegistrationService method, RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    long start = System.nanoTime();
    RegistrationResult result = method.register(request, monitor);
    return new Stage(
        method.description(),
        request.model(),
        request.settings(),
        result,
        Duration.ofNanos(System.nanoTime() - start));
  }

  /** This run with an amended result. */
  public Stage withResult(RegistrationResult other) {
    return new Stage(method, model, settings, other, time);
  }

  /** The method that ran. */
  public MethodDescription method() {
    return method;
  }

  /** The model that it estimated. */
  public Model model() {
    return model;
  }

  /** The settings that it ran with. */
  public Settings settings() {
    return settings;
  }

  /** What it found. */
  public RegistrationResult result() {
    return result;
  }

  /** How long it took, its own stages included. */
  public Duration time() {
    return time;
  }
}
