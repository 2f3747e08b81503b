package org.isophase.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.metadata.ReferenceSpace;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;

/**
 * The parts of {@code result.json} that jobs share. Members are only ever added; a change of
 * meaning needs a new format number.
 */
public final class Summary {
  static final int FORMAT = 1;

  private Summary() {}

  /** Begins the summary of a job with the members that all have. */
  public static Json of(String job, Verdict verdict, JobContext context) {
    return begin(verdict, context.warnings(), context.wording()).put("job", job);
  }

  /** The same for a job that passes no verdict. */
  public static Json of(String job, JobContext context) {
    return new Json()
        .put("format", FORMAT)
        .put("version", Engine.version())
        .putTexts("warnings", context.warnings())
        .put("job", job);
  }

  /** An input's name, and the checksum of the files that it consists of. */
  public static Json input(Path file, List<Path> parts) throws InputException {
    return new Json()
        .put("name", String.valueOf(file.toAbsolutePath().normalize().getFileName()))
        .put("sha256", Checksum.of(parts));
  }

  /** The same with the files that the installed formats count among its parts. */
  public static Json input(Path file, JobContext context) throws InputException {
    return input(file, context.formats().knownParts(List.of(file)));
  }

  /** The same for many files, which are read side by side. */
  public static List<Json> inputs(List<Path> files, JobContext context) throws InputException {
    return ForkJoin.map(files.size(), context.workers(), i -> input(files.get(i), context));
  }

  /** The members that say where an image's voxels lie. */
  public static Json geometry(Image image) {
    return geometry(Target.like(image));
  }

  /** The same for the grid that an image gives to others. */
  public static Json geometry(Target target) {
    Grid grid = target.grid();
    Json json =
        new Json()
            .put("size", grid.shape().lengths())
            .put("indexToLps", grid.indexToPhysical().rows())
            .put("unit", target.physical() ? "mm" : "px")
            .put("frames", target.frames())
            .put("frameSeconds", target.frameSeconds());
    target
        .full()
        .ifPresent(
            large ->
                json.put("size", large.region().lengths())
                    .put("indexToLps", large.indexToPhysical().rows())
                    .put("overviewSize", grid.shape().lengths()));
    if (grid.space() != ReferenceSpace.SCANNER) {
      json.put("referenceSpace", grid.space().toString());
    }
    return grid.isOriented() ? json : json.put("oriented", false);
  }

  /** The same for an image at its full resolution, with a mark if it was worked on in blocks. */
  public static Json geometry(Image image, Optional<LazyImage> full) {
    if (!(full.orElse(null) instanceof LazyImage large)) {
      return geometry(image);
    }
    return geometry(Blocks.placedKind(large))
        .put("size", large.grid().region().lengths())
        .put("overviewSize", image.grid().shape().lengths());
  }

  /** Where the members of {@link #geometry} place an image's voxels. */
  public static AffineTransform indexToLps(ParsedJson geometry) {
    return AffineTransform.ofRows(geometry.numbers("size").length, geometry.numbers("indexToLps"));
  }

  /** The space that those members name. */
  public static ReferenceSpace space(ParsedJson geometry) {
    return Stream.of(ReferenceSpace.values())
        .filter(space -> space.toString().equals(geometry.text("referenceSpace")))
        .findFirst()
        .orElse(ReferenceSpace.SCANNER);
  }

  /** Runs of methods, each with its settings, its evidence and its own stages. */
  public static List<Json> stages(List<Stage> stages) {
    return stages.stream().map(Summary::stage).toList();
  }

  /** The size of an image and of its voxels, such as "64 × 64 × 30 voxels of 3 × 3 × 4 mm". */
  public static String describe(Image image) {
    StringJoiner spacings = new StringJoiner(" × ");
    boolean fine = image.grid().spacing(0) < 0.01;
    for (double spacing : image.grid().spacings()) {
      spacings.add(Report.number(fine ? 1000 * spacing : spacing));
    }
    return image.grid().shape().toString().replace("x", " × ")
        + (image.isPhysical() ? " voxels of " + spacings + (fine ? " µm" : " mm") : " pixels");
  }

  /** The same for an image at its full resolution, with the size of its overview. */
  public static String describe(Image image, Optional<LazyImage> full) {
    if (!(full.orElse(null) instanceof LazyImage large)) {
      return describe(image);
    }
    String size = large.grid().region().size();
    return describe(Blocks.placedKind(large)).replaceFirst("1( × 1)+", size)
        + ", shown as "
        + describe(image);
  }

  static Json begin(Verdict verdict, List<String> warnings, Wording wording) {
    Json json =
        new Json()
            .put("format", FORMAT)
            .put("version", Engine.version())
            .put("verdict", verdict.word())
            .putTexts("reasons", verdict.reasons(wording))
            .putTexts("warnings", warnings);
    List<Json> places = new ArrayList<>();
    for (Doubt doubt : verdict.doubts()) {
      doubt
          .place()
          .ifPresent(
              point ->
                  places.add(
                      new Json()
                          .put("reason", verdict.doubts().indexOf(doubt))
                          .put("point", point)));
    }
    return places.isEmpty() ? json : json.putObjects("places", places);
  }

  static List<Json> figures(Evidence evidence) {
    return evidence.figures().stream()
        .map(
            figure ->
                new Json()
                    .put("name", figure.name())
                    .put("value", figure.value())
                    .put("unit", figure.unit()))
        .toList();
  }

  private static Json stage(Stage stage) {
    Json parameters = new Json();
    stage
        .method()
        .parameters()
        .forEach(parameter -> parameters.put(parameter.key(), parameter, stage.settings()));
    Json json =
        new Json()
            .put("method", stage.method().id())
            .put("model", stage.model().toString())
            .put("seconds", stage.time().toMillis() / 1000.0)
            .put("parameters", parameters)
            .putObjects("evidence", figures(stage.result().evidence()))
            .putTexts("notes", stage.result().evidence().notes());
    List<Stage> inner = stage.result().stages();
    return inner.isEmpty() ? json : json.putObjects("stages", stages(inner));
  }
}
