package org.isophase.report.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isophase.api.Guidance;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Stage;

/** A registration in the words of a paper's methods, with the citations of what ran. */
public final class MethodsParagraph {
  private MethodsParagraph() {}

  /** The section's HTML. */
  public static String of(List<Stage> stages, Model model, Guidance guidance, String version) {
    Map<String, MethodDescription> ran = new LinkedHashMap<>();
    collect(stages, ran);
    List<String> citations =
        ran.values().stream()
            .map(MethodDescription::citation)
            .filter(c -> !c.isEmpty())
            .distinct()
            .toList();
    StringBuilder text =
        new StringBuilder("The moving image was registered to the fixed image with Isophase ")
            .append(version)
            .append(", under the ")
            .append(model)
            .append(" model, by ")
            .append(
                stages.stream()
                    .map(stage -> name(stage.method(), citations))
                    .collect(Collectors.joining(", then ")))
            .append('.');
    stages.forEach(stage -> ran.remove(stage.method().id()));
    if (!ran.isEmpty()) {
      text.append(" Within that, it ran ")
          .append(list(ran.values().stream().map(method -> name(method, citations)).toList()))
          .append('.');
    }
    List<String> kinds = new ArrayList<>();
    for (Guidance.Kind kind : Guidance.Kind.values()) {
      if (guidance.has(kind)) {
        kinds.add(kind.toString());
      }
    }
    text.append(kinds.isEmpty() ? "" : " It was guided by " + list(kinds) + ".");
    List<String> settings = settings(stages, ran);
    text.append(
        settings.isEmpty()
            ? " All settings had their defaults."
            : " The settings had their defaults, except for " + list(settings) + ".");
    return Html.element("p", text.toString())
        + citations.stream()
            .map(
                work ->
                    Html.element("small", "[" + (citations.indexOf(work) + 1) + "] " + work + "."))
            .collect(Collectors.joining());
  }

  private static void collect(List<Stage> stages, Map<String, MethodDescription> ran) {
    for (Stage stage : stages) {
      ran.putIfAbsent(stage.method().id(), stage.method());
      collect(stage.result().stages(), ran);
    }
  }

  /** Only the outermost runs have the user's settings; the inner ones have their caller's too. */
  private static List<String> settings(List<Stage> stages, Map<String, MethodDescription> inner) {
    List<MethodDescription> methods = new ArrayList<>(inner.values());
    stages.forEach(stage -> methods.add(stage.method()));
    return methods.stream()
        .flatMap(
            method ->
                method.parameters().stream()
                    .filter(stages.getFirst().settings()::isSet)
                    .map(
                        key ->
                            method.id()
                                + "."
                                + key.key()
                                + "="
                                + stages.getFirst().settings().text(key)))
        .distinct()
        .toList();
  }

  private static String name(MethodDescription method, List<String> citations) {
    int number = citations.indexOf(method.citation()) + 1;
    return "the method “" + method.title() + "”" + (number > 0 ? " [" + number + "]" : "");
  }

  private static String list(List<String> items) {
    return items.size() == 1
        ? items.getFirst()
        : String.join(", ", items.subList(0, items.size() - 1)) + " and " + items.getLast();
  }
}
