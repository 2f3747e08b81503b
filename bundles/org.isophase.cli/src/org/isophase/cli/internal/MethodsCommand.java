package org.isophase.cli.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.isophase.api.MethodDescription;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.results.Json;
import org.isophase.results.job.JobContext;

/** {@code isophase methods}. */
final class MethodsCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("methods", "List the installed methods and their parameters.")
        .option("json", "", "Print JSON.");
  }

  @Override
  public int run(TypedWords arguments, JobContext context, Terminal terminal) {
    List<MethodDescription> methods = context.engine().methods();
    if (arguments.has("json")) {
      terminal.print(Json.textOf(methods.stream().map(MethodsCommand::json).toList()));
    } else {
      terminal.print(methods.stream().map(MethodsCommand::text).collect(Collectors.joining("\n")));
    }
    return Status.DONE;
  }

  private static String text(MethodDescription method) {
    StringBuilder text = new StringBuilder(method.id() + ": " + method.title() + "\n");
    text.append(Terminal.wrapped(2, method.summary()));
    text.append(
        Terminal.wrapped(
            2,
            "Models: "
                + Terminal.commas(method.models())
                + ". Dimensions: "
                + Terminal.commas(method.dimensions())
                + "."));
    text.append(Terminal.wrapped(2, method.citation()));
    for (Parameter<?> parameter : method.parameters()) {
      text.append(
          Terminal.wrapped(
              2,
              "--set "
                  + method.id()
                  + "."
                  + parameter.key()
                  + "="
                  + Settings.DEFAULTS.text(parameter)
                  + " ("
                  + (parameter.allowed() + " " + parameter.unit()).strip()
                  + ")"));
      text.append(Terminal.wrapped(6, parameter.help()));
    }
    return text.toString();
  }

  private static Json json(MethodDescription method) {
    return new Json()
        .put("id", method.id())
        .put("title", method.title())
        .put("summary", method.summary())
        .put("citation", method.citation())
        .putTexts("models", method.models())
        .put("dimensions", method.dimensions().stream().mapToDouble(Integer::doubleValue).toArray())
        .putObjects("parameters", method.parameters().stream().map(MethodsCommand::json).toList());
  }

  private static Json json(Parameter<?> parameter) {
    Json json =
        new Json()
            .put("key", parameter.key())
            .put("type", parameter.kind().name().toLowerCase(Locale.ROOT))
            .put("default", parameter, Settings.DEFAULTS);
    if (parameter.choices().isEmpty()) {
      json.put("minimum", parameter.minimum()).put("maximum", parameter.maximum());
    } else {
      json.putTexts("choices", parameter.choices());
    }
    return json.put("unit", parameter.unit()).put("help", parameter.help());
  }
}
