package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.api.Stage;

/** Runs other methods for one registration, and keeps the record. */
final class Runs {
  private final Toolbox tools;
  private final List<Stage> stages = new ArrayList<>();

  Runs(Toolbox tools) {
    this.tools = tools;
  }

  Toolbox tools() {
    return tools;
  }

  List<Stage> stages() {
    return stages;
  }

  /** Runs a method with values for some of its parameters. What the user has set goes first. */
  RegistrationResult run(
      RegistrationService method,
      RegistrationRequest request,
      Monitor monitor,
      Knob.Value... values)
      throws RegistrationException {
    Settings settings = request.settings();
    for (Knob.Value value : values) {
      settings = value.under(settings);
    }
    stages.add(Stage.run(method, request.withSettings(settings), monitor));
    return stages.getLast().result();
  }
}
