package org.isophase.cli.internal;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.isophase.api.MethodDescription;
import org.isophase.api.Parameter;
import org.isophase.api.Settings;
import org.isophase.jobs.Json;
import org.isophase.jobs.Session;

/** {@code isophase methods}. */
final class MethodsCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("methods", "List the installed methods and their parameters.")
        .option("json", "", "Print JSON.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) {
    List<MethodDescription> methods = session.methods().descriptions();
    if (arguments.has("json")) {
      terminal.print(
          Json.of(
              json -> {
                json.beginArray();
                for (MethodDescription method : methods) {
                  write(json, method);
                }
                json.endArray();
              }));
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

  private static void write(JsonWriter json, MethodDescription method) throws IOException {
    json.beginObject()
        .name("id")
        .value(method.id())
        .name("title")
        .value(method.title())
        .name("summary")
        .value(method.summary())
        .name("citation")
        .value(method.citation());
    Json.strings(json.name("models"), method.models());
    Json.numbers(
        json.name("dimensions"),
        method.dimensions().stream().mapToDouble(Integer::doubleValue).toArray());
    json.name("parameters").beginArray();
    for (Parameter<?> parameter : method.parameters()) {
      json.beginObject()
          .name("key")
          .value(parameter.key())
          .name("type")
          .value(parameter.kind().name().toLowerCase(Locale.ROOT));
      Json.setting(json.name("default"), parameter, Settings.DEFAULTS);
      if (parameter.choices().isEmpty()) {
        Json.number(json.name("minimum"), parameter.minimum());
        Json.number(json.name("maximum"), parameter.maximum());
      } else {
        Json.strings(json.name("choices"), parameter.choices());
      }
      json.name("unit").value(parameter.unit()).name("help").value(parameter.help()).endObject();
    }
    json.endArray().endObject();
  }
}
