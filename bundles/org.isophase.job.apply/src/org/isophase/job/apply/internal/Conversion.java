package org.isophase.job.apply.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Formats;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;

/**
 * Writes an image, a transform or points in another format.
 *
 * @param from the id of a transform's format, where its name would mislead
 * @param to the id of the output's format; otherwise its ending decides
 * @param inverse write the transform that undoes the input
 * @param position which of the input's images is read
 */
record Conversion(
    Path input,
    Path output,
    Optional<String> from,
    Optional<String> to,
    Optional<Path> fixed,
    Optional<Path> moving,
    boolean inverse,
    Optional<Integer> position) {
  /** Converts, and returns what was written, in words. */
  String run(JobContext context) throws InputException {
    Formats formats = context.formats();
    Formats.Kind kind =
        from.isPresent() || ResultFolder.isResult(input)
            ? Formats.Kind.TRANSFORM
            : formats.kindOf(input);
    if (kind != Formats.Kind.IMAGE && position.isPresent()) {
      throw new InputException(input, "it is no image, and so has no positions", "choose none");
    }
    if (kind == Formats.Kind.TRANSFORM
        || kind == Formats.Kind.IMAGE
            && (inverse
                || !formats.writes(Formats.Kind.IMAGE, output, to)
                    && formats.writes(Formats.Kind.TRANSFORM, output, to))) {
      return transform(context);
    }
    if (kind == Formats.Kind.POINTS) {
      if (inverse) {
        context
            .formatContext()
            .warn(
                input,
                "points have no inverse and are written as they are; to move them back, "
                    + Remedy.of("apply the transform").with("inverse").text(context.wording()));
      }
      PointFormat writer = formats.pointWriter(output, to);
      FormatContext reading =
          Sides.read(fixed.or(() -> moving), Optional.empty(), context).context(context);
      PointTable points = formats.readPoints(input, reading);
      destination(writer, context).commit(file -> writer.write(points, file, reading));
      return writer.name() + ", LPS";
    }
    // An output that nothing writes is refused before a large input is read.
    formats.imageWriter(output, to);
    FormatContext reading = context.formatContext(position);
    Optional<LazyImage> large = formats.openLarge(input, false, reading);
    // From store to store, the labels go along.
    if (large.isPresent() || Files.isDirectory(input) && output.toString().endsWith(".zarr")) {
      LazyImage image = large.isPresent() ? large.get() : formats.openImage(input, reading);
      ImageFormat writer = formats.imageWriter(output, to, Blocks.placedKind(image));
      Output destination = destination(writer, context);
      destination.commit(destination.blocks(writer, image, context.monitor()));
      return writer.name();
    }
    return image(context.read(input, position).image(), context);
  }

  private String transform(JobContext context) throws InputException {
    Formats formats = context.formats();
    Path source = ResultFolder.transformFile(input);
    Sides named = Sides.read(fixed, moving, context);
    Transform read = formats.readTransform(source, from, named.context(context));
    Sides own = from.isPresent() ? Sides.UNKNOWN : Sides.of(input, context);
    Optional<Grid> ground =
        named
            .or(own)
            .fixed()
            .map(Target::grid)
            .or(
                () ->
                    read instanceof DisplacementField field
                        ? Optional.of(field.grid())
                        : Optional.empty());
    Transform mapping =
        inverse
            ? Inverses.of(read, ground, source, context.workers())
            : read instanceof AffineTransform
                ? read
                : Inverses.field(read, ground, source, context.workers());
    Sides sides =
        named
            .or(own)
            .or(new Sides(ground.map(grid -> new Target(grid, true, 1, 1)), Optional.empty()))
            .swappedIf(inverse);
    if (formats.writes(Formats.Kind.IMAGE, output, to)) {
      Grid grid =
          sides
              .fixed()
              .map(Target::grid)
              .orElseThrow(
                  () ->
                      new InputException(
                          output,
                          "a displacement field needs a grid",
                          Remedy.of("name the images").with("fixed").with("moving")));
      Image offsets =
          Inverses.field(mapping, Optional.of(grid), source, context.workers())
              .offsetsOn(grid.withDimension(mapping.dimension()), context.workers());
      return image(offsets, context) + " displacement field";
    }
    TransformFormat writer = formats.transformWriter(output, to);
    if (!writer.canWrite(mapping)) {
      throw new InputException(
          output,
          "this transform does not fit into the format " + writer.name(),
          Remedy.of("write a deformation as .nii.gz or .h5")
              .or("for elastix")
              .with("to", "elastix"));
    }
    if (writer.gridsNeeded() > 0 && sides.fixed().flatMap(Target::exactGrid).isEmpty()
        || writer.gridsNeeded() > 1 && sides.moving().flatMap(Target::exactGrid).isEmpty()) {
      throw new InputException(
          output,
          "the format "
              + writer.name()
              + " needs "
              + (writer.gridsNeeded() > 1 ? "both images" : "the fixed image"),
          Remedy.of("name the images")
              .with("fixed")
              .with("moving")
              .or("convert the result folder"));
    }
    destination(writer, context)
        .commit(file -> writer.write(mapping, file, sides.context(context)));
    return writer.name();
  }

  private String image(Image image, JobContext context) throws InputException {
    ImageFormat writer = context.formats().imageWriter(output, to, image);
    destination(writer, context).commit(file -> writer.write(image, file, context.formatContext()));
    return writer.name();
  }

  private Output destination(FileFormat writer, JobContext context) throws InputException {
    List<Path> inputs =
        Stream.of(Optional.of(ResultFolder.transformFile(input)), Optional.of(input), fixed, moving)
            .flatMap(Optional::stream)
            .toList();
    return Output.file(output, writer, context.formats().knownParts(inputs), context);
  }
}
