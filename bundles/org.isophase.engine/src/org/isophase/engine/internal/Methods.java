package org.isophase.engine.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.isophase.api.MethodDescription;
import org.isophase.api.OptionValue;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.api.Settings;
import org.isophase.api.format.InputException;

/** The installed methods, by id. */
final class Methods {

  private final Map<String, RegistrationService> byId = new TreeMap<>();

  /** Of two services with one id, the first is kept. */
  Methods(List<RegistrationService> services) {
    for (RegistrationService service : services) {
      byId.putIfAbsent(service.description().id(), service);
    }
  }

  /** All descriptions, ordered by id. */
  List<MethodDescription> descriptions() {
    return byId.values().stream().map(RegistrationService::description).toList();
  }

  /** The method with an id, in any letter case. */
  RegistrationService get(String id) throws InputException {
    RegistrationService service = byId.get(id.strip().toLowerCase(Locale.ROOT));
    if (service == null) {
      throw new InputException(
          "method '" + id + "'",
          "it is not installed",
          "choose from " + String.join(", ", byId.keySet()));
    }
    return service;
  }

  /** Reads assignments of the form {@code ID.KEY=VALUE}. */
  Settings settings(List<String> assignments) throws InputException {
    Settings settings = Settings.DEFAULTS;
    for (String assignment : assignments) {
      OptionValue subject = OptionValue.of("set", assignment);
      String[] sides = assignment.split("=", 2);
      String[] name = sides[0].split("\\.", 2);
      if (sides.length < 2 || name.length < 2) {
        throw new InputException(
            subject, "this is no setting", Remedy.of("write it as METHOD.KEY=VALUE"));
      }
      MethodDescription method = get(name[0]).description();
      Parameter<?> parameter =
          method.parameters().stream()
              .filter(known -> known.key().equalsIgnoreCase(name[1].strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          subject,
                          method.id() + " has no such parameter",
                          Remedy.of(
                              method.parameters().isEmpty()
                                  ? "leave it out"
                                  : "choose from "
                                      + String.join(
                                          ", ",
                                          method.parameters().stream()
                                              .map(Parameter::key)
                                              .toList()))));
      try {
        settings = settings.withText(parameter, sides[1]);
      } catch (IllegalArgumentException _) {
        throw new InputException(
            subject, "the value is not allowed", Remedy.of("give " + parameter.allowed()));
      }
    }
    return settings;
  }
}
