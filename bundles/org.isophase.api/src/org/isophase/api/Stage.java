package org.isophase.api;

import java.time.Duration;

/**
 * One finished run of a method, as {@code result.json} and the report list it. Immutable.
 *
 * @param method the method that ran
 * @param model the model that it estimated
 * @param settings the settings that it ran with
 * @param result what it found
 * @param time how long it took, its own stages included
 */
public record Stage(
    MethodDescription method,
    Model model,
    Settings settings,
    RegistrationResult result,
    Duration time) {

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
}
