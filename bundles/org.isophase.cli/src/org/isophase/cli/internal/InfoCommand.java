package org.isophase.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.Position;
import org.isophase.engine.Formats;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.Json;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Options;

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
        .option(Options.POSITION.key(), Options.POSITION.label(), Options.POSITION.help())
        .option("json", "", "Print JSON.");
  }

  @Override
  public int run(TypedWords arguments, JobContext context, Terminal terminal)
      throws InputException {
    Path file = arguments.operand(0);
    boolean asJson = arguments.has("json");
    Formats.Kind kind =
        ResultFolder.isResult(file) ? Formats.Kind.TRANSFORM : context.formats().kindOf(file);
    if (kind == Formats.Kind.TRANSFORM) {
      for (Transform transform :
          context
              .formats()
              .readTransforms(
                  ResultFolder.transformFile(file),
                  Sides.read(arguments.path("fixed"), arguments.path("moving"), context)
                      .context(context))) {
        show(transform, asJson, terminal);
      }
    } else if (kind == Formats.Kind.GEOMETRY) {
      GeometryFormat format = context.formats().geometryReader(file).orElseThrow();
      int vertices;
      vertices =
          InputException.whileReading(file, () -> format.read(file, context.formatContext()))
              .size();
      if (asJson) {
        terminal.print(
            new Json().put("format", format.name()).put("vertices", vertices).toString());
      } else {
        terminal.field("format", format.name());
        terminal.field("vertices", Integer.toString(vertices));
      }
    } else if (kind == Formats.Kind.POINTS) {
      show(
          context
              .formats()
              .readPoints(
                  file,
                  Sides.read(arguments.path("fixed"), Optional.empty(), context).context(context)),
          asJson,
          terminal);
    } else {
      Optional<String> typed = arguments.text(Options.POSITION.key());
      ImageFile image =
          read(
              file,
              typed.isPresent()
                  ? Optional.of(Options.POSITION.parse(typed.get()))
                  : Optional.empty(),
              context);
      // Reading has given the warnings.
      List<Position> positions =
          context.formats().positions(file, new FormatContext(context.workers()));
      show(image, ImageFacts.of(image.image(), context.workers()), positions, asJson, terminal);
    }
    return Status.DONE;
  }

  /** Of a large image, the values are those of its overview. */
  private static ImageFile read(Path file, Optional<Integer> position, JobContext context)
      throws InputException {
    FormatContext reading = context.formatContext(position);
    return context.formats().openLarge(file, false, reading).isPresent()
        ? context.formats().readOverview(file, reading.quiet())
        : context.read(file, position);
  }

  private static void show(PointTable points, boolean asJson, Terminal terminal) {
    if (asJson) {
      terminal.print(
          inLps()
              .put(
                  "points",
                  IntStream.range(0, points.size())
                      .mapToObj(points::point)
                      .toArray(double[][]::new))
              .toString());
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
              ? inLps().put("deformable", true).put("dimension", mapping.dimension()).toString()
              : "transform   a deformation in "
                  + mapping.dimension()
                  + " dimensions, from fixed to moving points in LPS");
      return;
    }
    if (asJson) {
      terminal.print(inLps().put("fixedToMoving", transform.rows()).toString());
      return;
    }
    terminal.field("transform", "linear, from fixed to moving points in LPS");
    for (double[] row : transform.rows()) {
      terminal.field("", joined(row, "  "));
    }
  }

  private static void show(
      ImageFile source,
      ImageFacts facts,
      List<Position> positions,
      boolean asJson,
      Terminal terminal) {
    Image image = source.full().map(Blocks::placedKind).orElseGet(source::image);
    Grid grid = image.grid();
    int[] size =
        source
            .full()
            .map(large -> large.grid().region().lengths())
            .orElseGet(grid.shape()::lengths);
    String channels = image.channels().name().toLowerCase(Locale.ROOT);
    String meaning = image.meaning().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    if (asJson) {
      terminal.print(
          new Json()
              .put("format", source.format().name())
              .putAll(inLps())
              .putAll(Summary.geometry(source.image(), source.full()))
              .put("spacing", grid.spacings())
              .put("origin", grid.indexToPhysical().offset())
              .put("axes", facts.axes())
              .put("type", image.type().toString())
              .put("channels", image.channelCount())
              .put("channelKind", channels)
              .put("meaning", meaning)
              .put("slope", image.slope())
              .put("intercept", image.intercept())
              .put("minimum", facts.minimum())
              .put("maximum", facts.maximum())
              .put("mean", facts.mean())
              .put("notFinite", facts.notFinite())
              .putObjects("positions", positions.stream().map(InfoCommand::json).toList())
              .toString());
      return;
    }
    String unit = " " + source.unit();
    terminal.field("format", source.format().name());
    terminal.field(
        "size",
        Arrays.stream(size).mapToObj(Integer::toString).collect(Collectors.joining(" x "))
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
            + (facts.notFinite() > 0 ? ", " + facts.notFinite() + " not finite" : "")
            + (source.full().isPresent() ? ", in an overview" : ""));
    if (image.meaning() != Meaning.INTENSITIES) {
      terminal.field("meaning", meaning);
    }
    for (int i = 0; positions.size() > 1 && i < positions.size(); i++) {
      Position position = positions.get(i);
      terminal.field(
          i == 0 ? "positions" : "",
          (i + "  " + position.name().replaceAll("\\p{Cc}", " ")).strip()
              + position.stage().map(stage -> " at (" + joined(stage, ", ") + ") mm").orElse(""));
    }
  }

  private static Json json(Position position) {
    Json json = new Json().put("name", position.name());
    return position.stage().map(stage -> json.put("stage", stage)).orElse(json);
  }

  private static Json inLps() {
    return new Json().put("space", "LPS");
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
