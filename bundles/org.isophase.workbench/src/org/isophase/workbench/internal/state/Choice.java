package org.isophase.workbench.internal.state;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Guidance;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.image.PointPairs;
import org.isophase.results.PairFiles;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Spline;
import org.isophase.workbench.internal.project.Start;

/** The methods, model and settings of the next run, as the form has them. */
public final class Choice {
  private Procedure wanted = Procedure.DEFAULT;

  /** What is wanted, without the methods that have gone, and with a model that the last has. */
  public Procedure procedure(List<MethodDescription> installed) {
    List<MethodDescription> chosen = methods(installed);
    List<Model> models = chosen.getLast().models();
    return wanted
        .withMethods(chosen.stream().map(MethodDescription::id).toList())
        .withModel(wanted.model().filter(models::contains).orElse(models.getFirst()));
  }

  /** Notes what the user wants, allowed or not. */
  public void setProcedure(Procedure other) {
    wanted = other;
  }

  /** Keeps the methods and the settings. */
  public void setModel(Model model) {
    wanted = wanted.withModel(model);
  }

  /**
   * The next run. Only settings that differ from their defaults are passed on. Landmarks that
   * cannot guide it still give its start.
   */
  public Recipe recipe(List<MethodDescription> installed, Document document) throws InputException {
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
    Start start = document.start();
    Model model = procedure(installed).model().orElseThrow();
    Map<PairFiles.Role, DrawnMask> masks = new HashMap<>(start.masks());
    if (model.compareTo(Model.RIGID) <= 0) {
      masks.remove(PairFiles.Role.KEEP_RIGID);
    }
    boolean guided =
        document.tiles().isEmpty()
            ? chosen.getLast().guidance().contains(Guidance.Kind.LANDMARKS)
            : start.shown() instanceof Spline && model == Model.DEFORMABLE;
    return new Recipe(
        chosen.stream().map(MethodDescription::id).collect(Collectors.joining(",")),
        model,
        List.copyOf(settings),
        start.fixedToMoving().withDimension(document.dimension()),
        Map.copyOf(masks),
        guided ? start.landmarks(document.dimension()) : PointPairs.NONE);
  }

  private List<MethodDescription> methods(List<MethodDescription> installed) {
    return Stream.of(wanted.methods(), List.of(Procedure.AUTO))
        .map(
            ids ->
                ids.stream()
                    .flatMap(id -> installed.stream().filter(known -> known.id().equals(id)))
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElseGet(() -> List.of(installed.getFirst()));
  }

  private String checked(MethodDescription method, Parameter<?> parameter) throws InputException {
    String text = wanted.setting(method, parameter);
    try {
      return Settings.DEFAULTS.withText(parameter, text.replace(',', '.')).text(parameter);
    } catch (IllegalArgumentException _) {
      throw new InputException(
          "The setting " + parameter.key(),
          "'" + text + "' is not allowed",
          "give " + parameter.allowed());
    }
  }
}
