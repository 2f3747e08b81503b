package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;

/** Runs other methods on one pair, and keeps the record. */
final class Runs {
  private final RegistrationRequest request;
  private final List<Stage> stages = new ArrayList<>();

  Runs(RegistrationRequest request) {
    this.request = request;
  }

  RegistrationRequest request() {
    return request;
  }

  List<Stage> stages() {
    return stages;
  }

  /** Runs a method with values for some of its parameters. What the user has set goes first. */
  RegistrationResult run(
      RegistrationService method,
      Model model,
      AffineTransform start,
      Map<String, String> values,
      Monitor monitor)
      throws RegistrationException {
    Settings settings = request.settings();
    for (Parameter<?> parameter : method.description().parameters()) {
      String value = values.getOrDefault(parameter.key(), "");
      if (!value.isEmpty() && !settings.isSet(parameter)) {
        settings = settings.withText(parameter, value);
      }
    }
    stages.add(
        Stage.run(
            method, request.withModel(model).withInitial(start).withSettings(settings), monitor));
    return stages.getLast().result();
  }
}
