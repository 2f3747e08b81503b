package org.isophase.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Inverses;
import org.isophase.jobs.internal.Staging;

/**
 * Writes an image, a transform or points in another format.
 *
 * @param from the id of a transform's format, where its name would mislead
 * @param to the id of the output's format; otherwise its ending decides
 * @param inverse write the transform that undoes the input
 */
public record ConvertJob(
    Path input,
    Path output,
    Optional<String> from,
    Optional<String> to,
    Optional<Path> fixed,
    Optional<Path> moving,
    boolean inverse) {
  /** Converts, and returns what was written, in words. */
  public String run(boolean force, Session session) throws InputException {
    Formats formats = session.formats();
    Formats.Kind kind =
        from.isPresent() || ResultFolder.isResult(input)
            ? Formats.Kind.TRANSFORM
            : formats.kindOf(input);
    if (kind == Formats.Kind.TRANSFORM
        || kind == Formats.Kind.IMAGE
            && (inverse
                || !formats.writesImage(output, to) && formats.writesTransform(output, to))) {
      return transform(force, session);
    }
    if (kind == Formats.Kind.POINTS) {
      if (inverse) {
        session
            .formatContext()
            .warn(
                input, "--inverse does nothing to points; to move them back, use apply --inverse");
      }
      PointFormat writer = formats.pointWriter(output, to);
      FormatContext context =
          Sides.read(fixed.or(() -> moving), Optional.empty(), session).context(session);
      PointTable points = formats.readPoints(input, context);
      Staging.writeFile(
          destination(writer, force, session), file -> writer.write(points, file, context));
      return writer.name() + ", LPS";
    }
    ImageFormat writer = formats.imageWriter(output, to);
    return image(formats.readImage(input, session.formatContext()).image(), writer, force, session);
  }

  private String transform(boolean force, Session session) throws InputException {
    Formats formats = session.formats();
    Path source = ResultFolder.transformFile(input);
    Sides named = Sides.read(fixed, moving, session);
    Transform read = formats.readTransform(source, from, named.context(session));
    Sides own = from.isPresent() ? Sides.UNKNOWN : Sides.of(input, session);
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
            ? Inverses.of(read, ground, source, session.workers())
            : read instanceof AffineTransform
                ? read
                : Inverses.field(read, ground, source, session.workers());
    Sides sides =
        named
            .or(own)
            .or(new Sides(ground.map(grid -> new Target(grid, true, 1, 1)), Optional.empty()))
            .swappedIf(inverse);
    if (formats.writesImage(output, to)) {
      Grid grid =
          sides
              .fixed()
              .map(Target::grid)
              .orElseThrow(
                  () ->
                      new InputException(
                          output,
                          "a displacement field needs a grid",
                          "name the images with --fixed and --moving"));
      Image offsets =
          Inverses.field(mapping, Optional.of(grid), source, session.workers())
              .offsetsOn(grid.withDimension(mapping.dimension()), session.workers());
      return image(offsets, formats.imageWriter(output, to), force, session)
          + " displacement field";
    }
    TransformFormat writer = formats.transformWriter(output, to);
    if (!writer.canWrite(mapping)) {
      throw new InputException(
          output,
          "this transform does not fit into the format " + writer.name(),
          "write a deformation as .nii.gz, as .h5, or with --to elastix");
    }
    if (writer.gridsNeeded() > 0 && sides.fixed().isEmpty()
        || writer.gridsNeeded() > 1 && sides.moving().isEmpty()) {
      throw new InputException(
          output,
          "the format "
              + writer.name()
              + " needs "
              + (writer.gridsNeeded() > 1 ? "both images" : "the fixed image"),
          "give --fixed and --moving, or convert the result folder");
    }
    Staging.writeFile(
        destination(writer, force, session),
        file -> writer.write(mapping, file, sides.context(session)));
    return writer.name();
  }

  private String image(Image image, ImageFormat writer, boolean force, Session session)
      throws InputException {
    Formats.checkWritable(writer, image, output);
    Staging.writeFile(
        destination(writer, force, session),
        file -> writer.write(image, file, session.formatContext()));
    return writer.name();
  }

  private Destination destination(FileFormat writer, boolean force, Session session)
      throws InputException {
    List<Path> inputs =
        Stream.of(Optional.of(ResultFolder.transformFile(input)), Optional.of(input), fixed, moving)
            .flatMap(Optional::stream)
            .toList();
    return Destination.ofFile(output, writer, session.formats().knownParts(inputs), force);
  }
}
