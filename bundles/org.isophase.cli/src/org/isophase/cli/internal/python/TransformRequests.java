package org.isophase.cli.internal.python;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Jacobian;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.Json;
import org.isophase.results.ParsedJson;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;

/** Makes new transforms and maps of those that Python holds, each a file or a result folder. */
final class TransformRequests {
  private TransformRequests() {}

  /** The transform that undoes another. */
  static Json invert(ParsedJson request, JobContext context) throws InputException, IOException {
    Path source = Path.of(request.text("transform"));
    Sides sides = Sides.of(source, context).swappedIf(true);
    Transform inverse;
    if (ResultFolder.inverseFile(source).orElse(null) instanceof Path stored) {
      inverse = read(stored, context);
    } else if (read(source, context) instanceof DisplacementField field) {
      inverse =
          sides
              .fixed()
              .map(target -> field.inverse(target.gridIn(field.dimension()), context.workers()))
              .orElseGet(() -> field.inverse(context.workers()));
    } else {
      inverse = ((AffineTransform) read(source, context)).inverse();
    }
    return store(inverse, sides, Path.of(request.text("folder")), context);
  }

  /** One transform for a chain, which is listed in the order in which an image travels. */
  static Json compose(ParsedJson request, JobContext context) throws InputException, IOException {
    List<Transform> steps = new ArrayList<>();
    List<Sides> sides = new ArrayList<>();
    for (String name : request.texts("transforms").reversed()) {
      steps.add(read(Path.of(name), context));
      sides.add(Sides.of(Path.of(name), context));
    }
    int n = steps.stream().mapToInt(Transform::dimension).max().orElseThrow();
    steps.replaceAll(step -> step.withDimension(n));
    var ends = new Sides(sides.getFirst().fixed(), sides.getLast().moving());
    Path folder = Path.of(request.text("folder"));
    Transform chain = Transform.chain(steps);
    if (chain instanceof AffineTransform) {
      return store(chain, ends, folder, context);
    }
    Grid grid =
        sides.stream()
            .flatMap(side -> side.fixed().stream())
            .map(target -> target.gridIn(n))
            .findFirst()
            .or(
                () ->
                    steps.stream()
                        .filter(DisplacementField.class::isInstance)
                        .map(step -> ((DisplacementField) step).grid())
                        .findFirst())
            .orElseThrow(
                () ->
                    new InputException(
                        "the transform",
                        "it has no grid of its own",
                        "give it as a displacement field"));
    return store(DisplacementField.sampled(chain, grid, context.workers()), ends, folder, context);
  }

  /** Writes the factor by which a transform changes the volume at each fixed voxel. */
  static Json jacobian(ParsedJson request, JobContext context) throws InputException, IOException {
    Path source = Path.of(request.text("transform"));
    Transform transform = read(source, context);
    Target fixed =
        Sides.of(source, context)
            .fixed()
            .or(
                () ->
                    transform instanceof DisplacementField field
                        ? Optional.of(new Target(field.grid(), true, 1, 1))
                        : Optional.empty())
            .orElseThrow(
                () ->
                    new InputException(
                        "the transform", "it knows no grid", "take the determinant of its matrix"));
    ScalarImage map =
        Jacobian.determinants(transform, fixed.gridIn(transform.dimension()), context.workers());
    Path file = Path.of(request.text("image"));
    context
        .imageWriter(file)
        .write(
            Image.of(map.on(fixed.grid()), PixelType.FLOAT32, context.workers())
                .withPhysical(fixed.physical()),
            file,
            context.formatContext());
    return new Json();
  }

  /**
   * Stores as much of a result folder as the job {@code apply} reads: the transform and, if both
   * are known, the two grids.
   */
  static Json store(Transform transform, Sides sides, Path folder, JobContext context)
      throws InputException, IOException {
    Path file = Files.createDirectory(folder).resolve(fileName(transform));
    if (transform instanceof DisplacementField field) {
      Grid grid =
          sides.fixed().map(target -> target.gridIn(field.dimension())).orElse(field.grid());
      Image offsets = field.offsetsOn(grid, context.workers());
      ArrayFormat.FORMAT.write(
          offsets.withPhysical(sides.fixed().map(Target::physical).orElse(true)),
          file,
          context.formatContext());
    } else {
      context.engine().write(transform, file);
    }
    if (sides.fixed().isEmpty() || sides.moving().isEmpty()) {
      return describe(transform, file);
    }
    Files.writeString(folder.resolve(ResultFolder.SUMMARY), summary(transform, sides, context));
    return describe(transform, file).put("grids", true);
  }

  /** The text of the summary of such a folder, whose two sides are known. */
  static String summary(Transform transform, Sides sides, JobContext context) {
    Json inputs =
        new Json()
            .put("fixed", Summary.geometry(sides.fixed().orElseThrow()))
            .put("moving", Summary.geometry(sides.moving().orElseThrow()));
    List<String> files =
        List.of(fileName(transform), ResultFolder.UNCERTAINTY, ResultFolder.SUMMARY);
    return Summary.of("register", context)
        .put("inputs", inputs)
        .putTexts("files", files)
        .toString();
  }

  private static String fileName(Transform transform) {
    return transform instanceof DisplacementField ? "displacement.nii.gz" : "transform.tfm";
  }

  static Json describe(Transform transform, Path file) {
    AffineTransform linear =
        transform instanceof DisplacementField field ? field.linear() : (AffineTransform) transform;
    return new Json()
        .put("file", file.toString())
        .put("matrix", linear.rows())
        .put("linear", transform instanceof AffineTransform);
  }

  private static Transform read(Path source, JobContext context) throws InputException {
    return context.readTransform(ResultFolder.transformFile(source));
  }
}
