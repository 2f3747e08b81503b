package org.isophase.job.apply.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Reorientation;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * Resamples an image through stored transforms.
 *
 * @param labels whether the user says that it holds labels
 * @param chosen the user's interpolation
 * @param fill the value outside the input; otherwise its background
 * @param position which of the input's images is read
 */
record ImageApplication(
    Application job,
    boolean labels,
    Optional<Interpolation> chosen,
    Optional<Double> fill,
    Optional<Integer> position) {
  /** The output's grid, and for each frame the way from there to the input. */
  private record Way(
      Sides ends,
      Target target,
      boolean perFrame,
      IntFunction<Transform> toSource,
      Modulation modulation) {}

  /** Resamples and writes. */
  void run(JobContext context) throws InputException {
    checkKind(context);
    ImageFormat writer =
        job.to().isPresent()
            ? context.formats().imageWriter(job.output(), job.to())
            : context.imageWriter(job.output());
    FormatContext reading = context.formatContext(position);
    if (ChannelwiseImage.isMerge(job.transforms().files().getFirst())) {
      LazyImage read = context.formats().openImage(job.input(), reading);
      LazyImage image = Blocks.withMetadata(read, meant(read.kind(), context).metadata());
      commit(
          ChannelwiseImage.of(
              image, job, chosen.orElse(Interpolation.LINEAR), fill.orElse(0.0), context),
          writer,
          context);
      return;
    }
    if (context.formats().openLarge(job.input(), false, reading).orElse(null)
        instanceof LazyImage large) {
      LazyImage image = Blocks.withMetadata(large, meant(large.kind(), context).metadata());
      moveBlocks(image, way(image.kind(), Target.like(image), true, context), writer, context);
      return;
    }
    Image image = meant(context.read(job.input(), position).image(), context);
    Way way = way(image, Target.like(image), false, context);
    if (way.target.full().isPresent()) {
      moveBlocks(Blocks.of(image), way, writer, context);
      return;
    }
    reading.checkSize(
        job.output(), way.target.grid().shape().size(), image.planes().size(), image.type());
    FormatContext writing = job.formatContext(way.ends, context);
    FrameSource result = resampled(image, way, context);
    open(writer, result.layout(), context)
        .commit(file -> writer.writeFrames(result, file, writing));
  }

  /** An input of no known kind is the fault, whatever the output is called. */
  private void checkKind(JobContext context) throws InputException {
    try {
      context.formats().parts(job.input());
    } catch (InputException e) {
      throw !e.problem().endsWith("in a known format")
          ? e
          : new InputException(
              job.input(),
              "it is neither an image nor geometry in a known format",
              e.remedy()
                  .or("for geometry, to one of .csv .geojson .roi .stl .ply .obj .vtk .gii .tck"));
    }
  }

  /** The image with what the user says of its values. */
  private Image meant(Image image, JobContext context) {
    boolean blending = chosen.filter(Interpolation::blends).isPresent();
    if (blending && image.meaning() == Meaning.LABELS) {
      context.warn(job.input(), "its header says that it holds labels, so they are not blended");
    }
    return labels && image.meaning() != Meaning.LABELS
        ? image.withMeaning(Meaning.APPARENT_LABELS)
        : blending ? image.withoutApparentLabels() : image;
  }

  private FrameSource resampled(Image image, Way way, JobContext context) {
    Workers workers = context.workers();
    double outside = fill.orElseGet(() -> Target.background(image));
    Interpolation how = chosen.orElse(Interpolation.LINEAR);
    Transform first = way.toSource.apply(0);
    if (!way.perFrame && (image.frames() == 1 || first.dimension() > 3)) {
      context.monitor().progress(0.3, "resampling");
      Image whole = way.target.resample(image, first, how, outside, workers);
      context.monitor().progress(0.7, "writing");
      return FrameSource.of(way.modulation.applied(whole, 0, workers));
    }
    IntFunction<Transform> toSource = way.perFrame ? way.toSource : _ -> first;
    UnaryOperator<Image> shared = way.target.forFramesOf(image, first, how, outside, workers);
    return new ResampledFrames(
        image.frames(),
        (from, to) ->
            workers.map(
                to - from,
                i -> {
                  Image frame = image.frame(from + i);
                  Image moved =
                      way.perFrame
                          ? way.target.resample(
                              frame, toSource.apply(from + i), how, outside, workers)
                          : shared.apply(frame);
                  return way.modulation.applied(moved, from + i, workers);
                }),
        series ->
            image
                .gradients()
                .map(table -> Reorientation.turned(table, toSource, LargeGrid.of(series.grid())))
                .map(series::withGradients)
                .orElse(series),
        context.monitor());
  }

  private void moveBlocks(LazyImage image, Way way, ImageFormat writer, JobContext context)
      throws InputException {
    Transform first = way.toSource.apply(0);
    int n = way.target.grid().dimension();
    if (image.grid().dimension() != n
        || first.dimension() > 3
        || first.dimension() != n && !(first instanceof AffineTransform)) {
      throw new InputException(
          job.input(),
          "large images are resampled only in space, and only onto a grid with as many dimensions",
          "give a transform made for this image");
    }
    try {
      LazyImage result =
          way.target.resample(
              image,
              way.toSource,
              chosen.orElse(Interpolation.LINEAR),
              fill.isPresent() ? fill.get() : Target.background(image, context.workers()));
      result = way.modulation.applied(result);
      commit(result, writer, context);
    } catch (IOException e) {
      throw InputException.reading(job.input(), e);
    }
  }

  private void commit(LazyImage result, ImageFormat writer, JobContext context)
      throws InputException {
    Output output = open(writer, Blocks.placedKind(result), context);
    output.commit(output.blocks(writer, result, context.monitor()));
  }

  private Output open(ImageFormat writer, Image result, JobContext context) throws InputException {
    // Refuses a format that would lose something of the image.
    context.formats().imageWriter(job.output(), job.to(), result);
    return Output.image(job.output(), writer, result, job.inputs(context), context);
  }

  /** What the user names comes first, then the input itself, then what the transforms know. */
  private Way way(Image kind, Target own, boolean large, JobContext context) throws InputException {
    StoredTransforms transforms = job.transforms();
    Sides named = job.named(context);
    Sides recorded = transforms.recorded(named, context);
    Sides registered = transforms.registered(named, context);
    PixelSizes.Choices choices = job.pixels();
    boolean unknownUnits =
        choices.transformInPixels().isEmpty()
            && registered.moving().isEmpty()
            && ItkUnits.differ(job.input(), kind, own);
    if (unknownUnits && recorded.fixed().filter(ImageApplication::hasUnitPixels).isPresent()) {
      // elastix records the grid as it saw it.
      choices = new PixelSizes.Choices(Optional.of(true), choices.otherSize());
      recorded =
          new Sides(
              recorded.fixed().map(grid -> PixelSizes.inPixels(grid, 1, 1, 1)), Optional.empty());
      unknownUnits = false;
    } else if (registered.moving().isEmpty() || registered.fixed().isEmpty()) {
      registered = Sides.UNKNOWN;
    }
    PixelSizes sizes =
        PixelSizes.of(
            new Sides(named.fixed(), Optional.of(own)),
            recorded,
            registered,
            choices,
            job.input(),
            context);
    Sides ends = new Sides(sizes.target(), named.moving().or(sizes::source));
    List<List<Transform>> steps = transforms.toSource(job.input(), own.frames(), ends, context);
    Transform first = steps.getFirst().getFirst();
    // A large image's field is coarse, so its grid is never the output's.
    Target fallback =
        first instanceof DisplacementField field
                && !transforms.inverse()
                && !large
                && !isOfSeries(transforms.files().getLast())
                && sizes.targetToRegistered().equals(AffineTransform.identity(3))
            ? new Target(field.grid(), own.physical(), own.frames(), own.frameSeconds())
            : own;
    Target target = sizes.target().orElse(fallback);
    for (Transform step : steps.stream().flatMap(List::stream).toList()) {
      checkDimensions(step, first, own.grid(), target.grid());
    }
    IntFunction<Transform> toSource =
        frame ->
            sizes.around(
                Transform.chain(
                    steps.stream().map(each -> each.get(frame % each.size())).toList()));
    if (unknownUnits) {
      ItkUnits.check(toSource.apply(0), target, own, transforms.files().getFirst());
    }
    return new Way(
        ends,
        target,
        steps.stream().anyMatch(each -> each.size() > 1),
        toSource,
        Modulation.of(transforms, steps, kind, context));
  }

  /** A stabilized series stores its fields on a coarse grid too. */
  private static boolean isOfSeries(Path transform) {
    Path folder = Files.isDirectory(transform) ? transform : transform.resolveSibling("..");
    return (Files.isDirectory(transform)
            || transform.toAbsolutePath().getParent().endsWith("transforms"))
        && StoredResult.find(folder).filter(result -> result.job().equals("stabilize")).isPresent();
  }

  private static boolean hasUnitPixels(Target image) {
    return Arrays.stream(image.grid().spacings()).allMatch(spacing -> spacing == 1);
  }

  private void checkDimensions(Transform mapping, Transform other, Grid source, Grid target)
      throws InputException {
    List<Path> files = job.transforms().files();
    int needed = Math.max(source.dimension(), target.dimension());
    if (mapping.dimension() != other.dimension()
        || !(mapping instanceof AffineTransform) && mapping.dimension() < needed
        || mapping.dimension() == 2
            && Math.max(source.shape().length(2), target.shape().length(2)) > 1
        || mapping.dimension() > 2 && needed == 2 && !Target.keepsThePlane(mapping)) {
      throw new InputException(
          ResultFolder.transformFile(files.getFirst()),
          "its "
              + mapping.dimension()
              + " dimensions do not fit an image of "
              + source.shape()
              + " voxels"
              + (files.size() > 1 ? ", or the rest of the chain" : ""),
          "give a transform made for this image");
    }
  }
}
