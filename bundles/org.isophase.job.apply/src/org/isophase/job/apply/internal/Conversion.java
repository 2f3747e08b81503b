package org.isophase.job.apply.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.Provenance;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Formats;
import org.isophase.engine.GradientFiles;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Metadata;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;

/**
 * Writes an image, a transform or points in another format.
 *
 * @param from the id of a transform's format, where its name would mislead
 * @param to the id of the output's format; otherwise its ending decides
 * @param inverse write the transform that undoes the input
 * @param position which of the input's images is read
 * @param units of a table that states none
 * @param transformInPixels whether the written transform takes a pixel of each image for its unit
 */
record Conversion(
    Path input,
    Path output,
    Optional<String> from,
    Optional<String> to,
    Optional<Path> fixed,
    Optional<Path> moving,
    boolean inverse,
    Optional<Integer> position,
    Optional<String> units,
    Optional<Boolean> transformInPixels,
    boolean mixesPatients) {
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
    if (kind != Formats.Kind.IMAGE) {
      return geometry(context);
    }
    // An output that nothing writes is refused before a large input is read.
    formats.imageWriter(output, to);
    FormatContext reading = context.formatContext(position);
    Optional<LazyImage> large = formats.openLarge(input, false, reading);
    // From store to store, the labels go along.
    if (large.isPresent() || Files.isDirectory(input) && output.toString().endsWith(".zarr")) {
      LazyImage image = large.isPresent() ? large.get() : formats.openImage(input, reading);
      Image placed = Blocks.placedKind(image);
      ImageFormat writer = formats.imageWriter(output, to, placed);
      Output destination = destination(writer, placed, context);
      destination.commit(destination.blocks(writer, image, context.monitor()));
      return writer.name();
    }
    // A structure set is drawn on the voxels of the image that is named.
    Optional<Grid> on =
        Sides.read(fixed, Optional.empty(), context).fixed().flatMap(Target::exactGrid);
    Image image = formats.readImage(input, reading.withGrids(on, Optional.empty())).image();
    if (image.channels() == Channels.DISPLACEMENT
        && !formats.imageWriter(output, to).suitsResults()) {
      return transform(context);
    }
    // A field goes out as ITK's, whatever convention it came in.
    return image(
        image.channels() == Channels.DISPLACEMENT ? image.withMetadata(Metadata.NONE) : image,
        context);
  }

  private String geometry(JobContext context) throws InputException {
    if (inverse) {
      context.warn(
          input,
          "points have no inverse and are written as they are; to move them back, "
              + Remedy.of("apply the transform").with("inverse").text(context.wording()));
    }
    GeometryFormat reader = context.formats().geometryReader(input).orElseThrow();
    Sides sides = Sides.read(fixed.or(() -> moving), Optional.empty(), context);
    FormatContext formats = sides.context(context);
    try {
      Geometry geometry =
          reader instanceof PointFormat points
              ? inMillimetres(
                  GeometryApplication.readPoints(points, input, units, sides.fixed(), formats),
                  sides.fixed())
              : reader.read(input, formats);
      GeometryFormat writer = context.formats().geometryWriter(output, to, geometry);
      destination(writer, context).commit(file -> writer.write(geometry, file, formats));
      return writer.name() + (geometry instanceof PointTable ? ", LPS" : "");
    } catch (IOException e) {
      throw InputException.reading(input, e);
    }
  }

  private PointTable inMillimetres(PointTable points, Optional<Target> image)
      throws InputException {
    if (!points.notation().measure().needsImage()) {
      return points.inMillimetres();
    }
    Target own =
        image.orElseThrow(
            () ->
                new InputException(
                    input,
                    "its points count in the pixels of an image",
                    Remedy.of("name that image").with("fixed")));
    return points
        .readAs(points.notation(), PixelSizes.voxels(own).indexToPhysical())
        .inMillimetres();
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
    Transform inSpace =
        inverse
            ? Inverses.of(read, ground, source, context.workers())
            : read instanceof AffineTransform
                ? read
                : Inverses.field(read, ground, source, context.workers());
    Sides known =
        named
            .or(own)
            .or(new Sides(ground.map(grid -> new Target(grid, true, 1, 1)), Optional.empty()))
            .swappedIf(inverse);
    boolean pixels = isWrittenInPixels(known, context);
    Transform mapping = pixels ? ItkUnits.inPixels(inSpace, known) : inSpace;
    Sides sides = pixels ? ItkUnits.inPixels(known) : known;
    // DICOM has objects of its own for transforms, and no image of offsets.
    if (formats.writes(Formats.Kind.IMAGE, output, to)
        && formats.imageWriter(output, to).suitsResults()) {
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
        .commit(
            file ->
                writer.write(mapping, file, sides.context(context).withProvenance(provenance())));
    return writer.name();
  }

  /** Whether a transform goes to programs that read its images' pixels as 1 wide. */
  private boolean isWrittenInPixels(Sides sides, JobContext context) throws InputException {
    if (transformInPixels.isPresent()) {
      return transformInPixels.get();
    }
    Formats formats = context.formats();
    String id =
        formats.writes(Formats.Kind.IMAGE, output, to)
            ? "itk"
            : formats.transformWriter(output, to).ids().getFirst();
    if (!List.of("itk", "ants", "hdf5", "elastix").contains(id)) {
      return false;
    }
    Sides images = sides.swappedIf(inverse);
    if (!differs(fixed, "fixed", images.fixed(), context)
        && !differs(moving, "moving", images.moving(), context)) {
      return false;
    }
    String cause = "ITK, elastix, ANTs and 3D Slicer take the pixels of these TIFF files as 1 wide";
    Remedy converted =
        Remedy.of("if they get the images as NIfTI or NRRD, keep millimetres")
            .with("transform-units", "mm");
    if (!id.equals("elastix")) {
      throw new InputException(
          input,
          cause,
          Remedy.of("if they get these files, write pixels")
              .with("transform-units", "px")
              .or(converted));
    }
    // Only this format records its grid, by which its units can be told later.
    context.warn(
        output, cause + ", so it is written in pixels; " + converted.text(context.wording()));
    return true;
  }

  private boolean differs(
      Optional<Path> named, String role, Optional<Target> image, JobContext context)
      throws InputException {
    Optional<Path> file =
        named
            .or(() -> StoredTransforms.inputOf(input, role))
            .or(
                () ->
                    StoredResult.find(input)
                        .flatMap(result -> result.input(role))
                        .map(own -> input.resolve(own.name())));
    return file.isPresent() && ItkUnits.differ(file.get(), image, context);
  }

  private Provenance provenance() {
    Optional<Path> first = fixed.or(() -> StoredTransforms.inputOf(input, "fixed"));
    Optional<Path> second = moving.or(() -> StoredTransforms.inputOf(input, "moving"));
    return new Provenance(inverse ? second : first, inverse ? first : second, mixesPatients);
  }

  private String image(Image image, JobContext context) throws InputException {
    ImageFormat writer = context.formats().imageWriter(output, to, image);
    FormatContext writing =
        context
            .formatContext()
            .withProvenance(
                new Provenance(
                    fixed.or(() -> Optional.of(input)), Optional.of(input), mixesPatients));
    destination(writer, image, context).commit(file -> writer.write(image, file, writing));
    return writer.name();
  }

  private Output destination(ImageFormat writer, Image image, JobContext context)
      throws InputException {
    // The voxels stay as they are, so a table beside the input serves an output of the same stem.
    return GradientFiles.beside(output.toAbsolutePath()).stream()
            .anyMatch(GradientFiles.beside(input.toAbsolutePath())::contains)
        ? destination(writer, context)
        : Output.image(output, writer, image, inputs(context), context);
  }

  private Output destination(FileFormat writer, JobContext context) throws InputException {
    return Output.file(output, writer, inputs(context), context);
  }

  private List<Path> inputs(JobContext context) {
    return context
        .formats()
        .knownParts(
            Stream.of(
                    Optional.of(ResultFolder.transformFile(input)),
                    Optional.of(input),
                    fixed,
                    moving)
                .flatMap(Optional::stream)
                .toList());
  }
}
