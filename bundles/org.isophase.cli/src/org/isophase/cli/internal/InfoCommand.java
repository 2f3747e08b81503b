package org.isophase.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.jobs.ImageFacts;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Json;
import org.isophase.jobs.Session;

/** {@code isophase info}. */
final class InfoCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("info", "Show how Isophase reads an image or a transform.")
        .operand("FILE", "An image or a transform.")
        .option("json", "", "Print JSON.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    Path file = arguments.operand(0);
    boolean asJson = arguments.has("json");
    if (session.formats().isTransform(file)
        && session.formats().readTransform(file, session.formatContext())
            instanceof AffineTransform transform) {
      show(transform, asJson, terminal);
    } else {
      ImageFile image = session.formats().readImage(file, session.formatContext());
      show(image, ImageFacts.of(image.image(), session.workers()), asJson, terminal);
    }
    return Status.DONE;
  }

  private static void show(AffineTransform transform, boolean asJson, Terminal terminal) {
    if (asJson) {
      terminal.print(
          Json.of(
              json -> {
                Json.matrix(
                    json.beginObject().name("space").value("LPS").name("fixedToMoving"), transform);
                json.endObject();
              }));
      return;
    }
    terminal.field("transform", "linear, from fixed to moving points in LPS");
    for (double[] row : transform.rows()) {
      terminal.field("", joined(row, "  "));
    }
  }

  private static void show(ImageFile source, ImageFacts facts, boolean asJson, Terminal terminal) {
    Image image = source.image();
    Grid grid = image.grid();
    String channels = image.channels().name().toLowerCase(Locale.ROOT);
    if (asJson) {
      terminal.print(
          Json.of(
              json -> {
                json.beginObject()
                    .name("format")
                    .value(source.format().name())
                    .name("space")
                    .value("LPS");
                Json.geometry(json, image);
                Json.numbers(json.name("spacing"), grid.spacings());
                Json.numbers(json.name("origin"), grid.indexToPhysical().offset());
                json.name("axes")
                    .value(facts.axes())
                    .name("type")
                    .value(image.type().toString())
                    .name("channels")
                    .value(image.channelCount())
                    .name("channelKind")
                    .value(channels);
                Json.number(json.name("slope"), image.slope());
                Json.number(json.name("intercept"), image.intercept());
                Json.number(json.name("minimum"), facts.minimum());
                Json.number(json.name("maximum"), facts.maximum());
                Json.number(json.name("mean"), facts.mean());
                json.name("notFinite").value(facts.notFinite()).endObject();
              }));
      return;
    }
    String unit = image.isPhysical() ? " mm" : " px";
    terminal.field("format", source.format().name());
    terminal.field(
        "size",
        grid.shape().toString().replace("x", " x ")
            + (image.frames() > 1
                ? ", " + image.frames() + " frames " + rounded(image.frameSeconds()) + " s apart"
                : ""));
    terminal.field("spacing", joined(grid.spacings(), " x ") + unit);
    if (image.isPhysical()) {
      terminal.field("origin", "(" + joined(grid.indexToPhysical().offset(), ", ") + ") mm in LPS");
      terminal.field("axes", facts.axes());
    }
    boolean scaled = image.slope() != 1 || image.intercept() != 0;
    terminal.field(
        "type",
        image.type()
            + (image.channelCount() > 1
                ? ", " + image.channelCount() + " channels (" + channels + ")"
                : "")
            + (scaled
                ? ", times " + rounded(image.slope()) + " plus " + rounded(image.intercept())
                : ""));
    terminal.field(
        "values",
        rounded(facts.minimum())
            + " to "
            + rounded(facts.maximum())
            + ", mean "
            + rounded(facts.mean())
            + (facts.notFinite() > 0 ? ", " + facts.notFinite() + " not finite" : ""));
  }

  private static String joined(double[] values, String separator) {
    return Arrays.stream(values)
        .mapToObj(InfoCommand::rounded)
        .collect(Collectors.joining(separator));
  }

  private static String rounded(double value) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    return value == (long) value
        ? Long.toString((long) value)
        : new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
