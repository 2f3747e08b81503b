package org.isophase.workbench.internal.state;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.project.Recipe;
import org.isophase.results.project.Start;

/** The methods, model and settings of the next run, as the form has them. */
public final class Choice {
  private final Map<String, String> typed = new HashMap<>();
  private List<String> chain = List.of(Procedure.AUTO);
  private Optional<Model> model = Optional.empty();

  /** The chosen methods in their order, without those that have gone; at least the default. */
  public List<MethodDescription> methods(List<MethodDescription> installed) {
    return Stream.of(chain, List.of(Procedure.AUTO))
        .map(
            ids ->
                ids.stream()
                    .flatMap(id -> installed.stream().filter(known -> known.id().equals(id)))
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElseGet(() -> List.of(installed.getFirst()));
  }

  /** Chooses the methods, each of which starts from the result of the one before. */
  public void setMethods(List<String> ids) {
    chain = List.copyOf(ids);
  }

  /** The chosen model if the last method has it, or else that method's own. */
  public Model model(MethodDescription last) {
    return model.filter(last.models()::contains).orElse(last.models().getFirst());
  }

  /** Chooses a model. */
  public void setModel(Model other) {
    model = Optional.of(other);
  }

  /** Takes on the methods, the model and the settings of an earlier run. */
  public void repeat(Recipe recipe) {
    setMethods(recipe.procedure().methods());
    setModel(recipe.model());
    typed.clear();
    recipe.settings().stream()
        .map(setting -> setting.split("=", 2))
        .forEach(pair -> typed.put(pair[0], pair[1]));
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
  public Recipe recipe(List<MethodDescription> installed, Start start, int dimension)
      throws InputException {
    List<MethodDescription> chosen = methods(installed);
    Set<String> settings = new LinkedHashSet<>();
    for (MethodDescription method : chosen) {
      for (Parameter<?> parameter : method.parameters()) {
        String value = checked(method, parameter);
        if (!value.equals(Settings.DEFAULTS.text(parameter))) {
          settings.add(method.id() + "." + parameter.key() + "=" + value);
        }
      }
    }
    return new Recipe(
        chosen.stream().map(MethodDescription::id).collect(Collectors.joining(",")),
        model(chosen.getLast()),
        List.copyOf(settings),
        start.fixedToMoving().withDimension(dimension),
        start.masks());
  }

  private String checked(MethodDescription method, Parameter<?> parameter) throws InputException {
    try {
      return Settings.DEFAULTS
          .withText(parameter, text(method, parameter).replace(',', '.'))
          .text(parameter);
    } catch (IllegalArgumentException _) {
      throw new InputException(
          "The setting " + parameter.key(),
          "'" + text(method, parameter) + "' is not allowed",
          "give " + parameter.allowed());
    }
  }
}
