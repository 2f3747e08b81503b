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
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code isophase methods}. */
@Command(
    name = "methods",
    sortOptions = false,
    description = "List the installed methods and their parameters.")
final class MethodsCommand implements Subcommand {
  private static final int WIDTH = 100;

  @Option(names = "--json", description = "Print JSON.")
  private boolean asJson;

  @Override
  public int run(Session session, Terminal terminal, boolean force) {
    List<MethodDescription> methods = session.methods().descriptions();
    if (asJson) {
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
    text.append(wrapped(2, method.summary()));
    text.append(
        wrapped(
            2,
            "Models: "
                + commas(method.models())
                + ". Dimensions: "
                + commas(method.dimensions())
                + "."));
    text.append(wrapped(2, method.citation()));
    for (Parameter<?> parameter : method.parameters()) {
      text.append(
          wrapped(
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
      text.append(wrapped(6, parameter.help()));
    }
    return text.toString();
  }

  private static String commas(List<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  private static String wrapped(int indent, String paragraph) {
    return paragraph.isBlank()
        ? ""
        : paragraph.replaceAll("(.{1," + (WIDTH - indent) + "})(?: |$)", "$1\n").indent(indent);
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
