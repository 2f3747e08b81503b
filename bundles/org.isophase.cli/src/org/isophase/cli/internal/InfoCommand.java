package org.isophase.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.jobs.Formats;
import org.isophase.jobs.ImageFacts;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Json;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.Sides;

/** {@code isophase info}. */
final class InfoCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("info", "Show how Isophase reads an image, a transform or points.")
        .operand("FILE", "An image, a DICOM folder, a transform or points.")
        .option(
            "fixed",
            "IMAGE",
            "The fixed image, for a FLIRT matrix or for points that are voxel indices.")
        .option("moving", "IMAGE", "The moving image, for a FLIRT matrix.")
        .option("json", "", "Print JSON.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    Path file = arguments.operand(0);
    boolean asJson = arguments.has("json");
    Formats.Kind kind =
        ResultFolder.isResult(file) ? Formats.Kind.TRANSFORM : session.formats().kindOf(file);
    if (kind == Formats.Kind.TRANSFORM) {
      for (Transform transform :
          session
              .formats()
              .readTransforms(
                  ResultFolder.transformFile(file),
                  Sides.read(arguments.path("fixed"), arguments.path("moving"), session)
                      .context(session))) {
        show(transform, asJson, terminal);
      }
    } else if (kind == Formats.Kind.POINTS) {
      show(
          session
              .formats()
              .readPoints(
                  file,
                  Sides.read(arguments.path("fixed"), Optional.empty(), session).context(session)),
          asJson,
          terminal);
    } else {
      ImageFile image = session.formats().readImage(file, session.formatContext());
      show(image, ImageFacts.of(image.image(), session.workers()), asJson, terminal);
    }
    return Status.DONE;
  }

  private static void show(PointTable points, boolean asJson, Terminal terminal) {
    if (asJson) {
      terminal.print(
          Json.of(
              json -> {
                json.beginObject().name("space").value("LPS").name("points").beginArray();
                for (int i = 0; i < points.size(); i++) {
                  Json.numbers(json, points.point(i));
                }
                json.endArray().endObject();
              }));
      return;
    }
    terminal.field("points", points.size() + " in LPS");
    for (int i = 0; i < points.size(); i++) {
      terminal.field("", joined(points.point(i), "  ") + "  " + String.join("  ", points.cells(i)));
    }
  }

  private static void show(Transform mapping, boolean asJson, Terminal terminal) {
    if (!(mapping instanceof AffineTransform transform)) {
      terminal.print(
          asJson
              ? Json.of(
                  json ->
                      json.beginObject()
                          .name("space")
                          .value("LPS")
                          .name("deformable")
                          .value(true)
                          .name("dimension")
                          .value(mapping.dimension())
                          .endObject())
              : "transform   a deformation in "
                  + mapping.dimension()
                  + " dimensions, from fixed to moving points in LPS");
      return;
    }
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
    String unit = " " + source.unit();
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
