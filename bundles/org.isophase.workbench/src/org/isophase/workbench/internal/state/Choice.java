package org.isophase.workbench.internal.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.results.project.Recipe;

/** The method, model and settings of the next run, as the form has them. */
public final class Choice {
  private final Map<String, String> typed = new HashMap<>();
  private String method = Procedure.AUTO;
  private Optional<Model> model = Optional.empty();

  /** The chosen method, or the default if that one has gone. */
  public MethodDescription method(List<MethodDescription> installed) {
    return Stream.of(method, Procedure.AUTO)
        .flatMap(id -> installed.stream().filter(known -> known.id().equals(id)))
        .findFirst()
        .orElseGet(installed::getFirst);
  }

  /** Chooses a method. */
  public void setMethod(String id) {
    method = id;
  }

  /** The chosen model if the method has it, or else its own. */
  public Model model(MethodDescription of) {
    return model.filter(of.models()::contains).orElse(of.models().getFirst());
  }

  /** Chooses a model. */
  public void setModel(Model other) {
    model = Optional.of(other);
  }

  /** What the user typed for a parameter, or its default. */
  public String text(MethodDescription of, Parameter<?> parameter) {
    return typed.getOrDefault(of.id() + "." + parameter.key(), Settings.DEFAULTS.text(parameter));
  }

  /** Notes what the user typed, allowed or not. */
  public void setText(MethodDescription of, Parameter<?> parameter, String text) {
    typed.put(of.id() + "." + parameter.key(), text.strip());
  }

  /** The next run. Only settings that differ from their defaults are passed on. */
  public Recipe recipe(List<MethodDescription> installed, AffineTransform start)
      throws InputException {
    MethodDescription chosen = method(installed);
    List<String> settings = new ArrayList<>();
    for (Parameter<?> parameter : chosen.parameters()) {
      try {
        String value =
            Settings.DEFAULTS
                .withText(parameter, text(chosen, parameter).replace(',', '.'))
                .text(parameter);
        if (!value.equals(Settings.DEFAULTS.text(parameter))) {
          settings.add(chosen.id() + "." + parameter.key() + "=" + value);
        }
      } catch (IllegalArgumentException _) {
        throw new InputException(
            "The setting " + parameter.key(),
            "'" + text(chosen, parameter) + "' is not allowed",
            "give " + parameter.allowed());
      }
    }
    return new Recipe(chosen.id(), model(chosen), List.copyOf(settings), start);
  }
}
