package org.isophase.job.evaluate.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelOverlap;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.tensor.Workers;

/** Reads a transform and what it is measured against, checks that they fit, and measures. */
final class Evaluator {
  private final Arguments arguments;
  private final JobContext context;
  private final Workers workers;
  private final Path source;
  private final List<ImageFile> labels;
  private final List<ImageFile> regions;
  private final List<ImageFile> fixed;
  private final Sides sides;
  private final Transform transform;

  Evaluator(Arguments arguments, JobContext context) throws InputException {
    this.arguments = arguments;
    this.context = context;
    workers = context.workers();
    source = arguments.get(EvaluateJob.TRANSFORM);
    context.monitor().progress(0, "reading");
    labels = read(EvaluateJob.LABELS, arguments, context);
    regions = read(EvaluateJob.REGIONS, arguments, context);
    fixed = read(EvaluateJob.FIXED, arguments, context);
    if (ResultFolder.transformFiles(source).size() > 1) {
      throw new InputException(
          source,
          "it holds several transforms",
          "name one of the files in its folder " + ResultFolder.FRAME_TRANSFORMS);
    }
    sides =
        new Sides(target(fixed.stream()), Optional.empty())
            .or(Sides.read(Optional.empty(), arguments.find(EvaluateJob.MOVING), context))
            .or(Sides.of(source, context))
            .or(
                new Sides(
                    target(Stream.concat(labels.stream(), regions.stream())),
                    target(labels.stream().skip(1))));
    transform =
        context.formats().readTransform(ResultFolder.transformFile(source), sides.context(context));
  }

  Measurements run() throws InputException {
    for (ImageFile map : regions) {
      checkPlace(map, sides.fixed());
    }
    Optional<LabelOverlap> overlap = Optional.empty();
    if (!labels.isEmpty()) {
      checkPlace(labels.getFirst(), sides.fixed());
      checkPlace(labels.getLast(), sides.moving());
      context.monitor().progress(0.2, "comparing the labels");
      overlap =
          Optional.of(LabelOverlap.of(labels.getFirst(), labels.getLast(), transform, workers));
      if (!(overlap.get().meanDice() > 0)) {
        context
            .monitor()
            .warn(
                "no label overlaps its partner: check the order of the two maps, and their"
                    + " numbers");
      }
    }
    var found =
        new Measurements(
            sides.fixed().map(Target::physical).orElse(true) ? "mm" : "px",
            sides.fixed().map(target -> target.grid().dimension()).orElse(transform.dimension()),
            overlap,
            overlap.map(maps -> LabelMeasures.of(maps, transform, workers)).orElse(List.of()),
            regions.isEmpty()
                ? List.of()
                : LabelMeasures.of(regions.getFirst(), transform, workers),
            landmarks(),
            folding(),
            roundTrip(),
            Stream.of(fixed, labels, regions)
                .flatMap(List::stream)
                .findFirst()
                .map(file -> Scan.of(file.image().brightness(0, workers), workers)));
    if (Stream.of(overlap, found.landmarks(), found.folding(), found.roundTrip())
            .allMatch(Optional::isEmpty)
        && regions.isEmpty()) {
      throw new InputException(
          source,
          "a linear transform alone has nothing to measure",
          Remedy.of("give label maps")
              .with(EvaluateJob.LABELS.key())
              .or("landmarks")
              .with(EvaluateJob.POINTS.key()));
    }
    return found;
  }

  private static List<ImageFile> read(Option<Path> option, Arguments arguments, JobContext context)
      throws InputException {
    List<ImageFile> files = new ArrayList<>();
    for (Path file : arguments.all(option)) {
      files.add(context.read(file));
    }
    return files;
  }

  private static Optional<Target> target(Stream<ImageFile> files) {
    return files.findFirst().map(Target::like);
  }

  /**
   * A map in other units, or of another place, would give figures that only look like a poor
   * result.
   */
  private void checkPlace(ImageFile map, Optional<Target> side) throws InputException {
    Grid grid = map.image().grid();
    Target image = side.orElse(Target.like(map));
    boolean volume = grid.shape().length(2) > 1;
    if (transform.dimension() > 3
        || transform.dimension() == 2 && volume
        || transform.dimension() == 3
            && grid.dimension() == 2
            && !Target.keepsThePlane(transform)) {
      throw new InputException(
          map.path(),
          "its "
              + grid.shape()
              + " voxels do not fit a transform of "
              + transform.dimension()
              + " dimensions",
          "give the labels of the images that were registered");
    }
    if (image.physical() != map.image().isPhysical()
        || !image.physical() && !image.gridIn(3).coincidesWith(grid.withDimension(3))
        || !image.gridIn(3).contains(grid.withDimension(3).centre())
            && !grid.withDimension(3).contains(image.gridIn(3).centre())) {
      throw new InputException(
          map.path(),
          "its unit, size or place is not that of the image that was registered",
          "save it with that image's geometry, and give the fixed side's map first");
    }
  }

  private Optional<Measurements.LandmarkErrors> landmarks() throws InputException {
    List<Path> files = arguments.all(EvaluateJob.POINTS);
    if (files.isEmpty()) {
      return Optional.empty();
    }
    int n = transform.dimension();
    PointPairs pairs = sides.readPointPairs(files.getFirst(), files.getLast(), n, context);
    if (transform instanceof DisplacementField field) {
      long outside = pairs.fixed().stream().filter(point -> !field.grid().contains(point)).count();
      if (outside > 0) {
        context.warn(
            files.getFirst(), "points beyond the field, where it is continued: " + outside);
      }
    }
    return Optional.of(
        new Measurements.LandmarkErrors(
            new Distances(pairs.distances(AffineTransform.identity(n))),
            new Distances(pairs.distances(transform))));
  }

  private Optional<Folding> folding() throws InputException {
    if (transform instanceof AffineTransform) {
      return Optional.empty();
    }
    context.monitor().progress(0.6, "measuring the deformation");
    Grid grid = grid();
    Folding folding = Folding.of(transform.withDimension(grid.dimension()), grid, workers);
    if (folding.leastInCells() <= 0) {
      context.warn(source, "the deformation folds");
    }
    return Optional.of(folding);
  }

  private Optional<Distances> roundTrip() throws InputException {
    Optional<Path> file =
        arguments
            .find(EvaluateJob.INVERSE)
            .map(ResultFolder::transformFile)
            .or(() -> ResultFolder.inverseFile(source));
    if (file.isEmpty()) {
      return Optional.empty();
    }
    Transform back =
        context.formats().readTransform(file.get(), sides.swappedIf(true).context(context));
    if (back.dimension() != transform.dimension()) {
      throw new InputException(
          file.get(), "it has other dimensions than the transform", "give its inverse");
    }
    int n = grid().dimension();
    Optional<Grid> moving =
        back instanceof DisplacementField field
            ? Optional.of(field.grid().withDimension(n))
            : sides.moving().map(target -> target.gridIn(n));
    return Optional.of(
        Distances.ofRoundTrips(transform.withDimension(n), back.withDimension(n), grid(), moving));
  }

  /** The fixed image's grid if that is known, or else a field's own. */
  private Grid grid() throws InputException {
    if (transform instanceof DisplacementField field
        && fixed.isEmpty()
        && !ResultFolder.isResult(source)) {
      return field.grid();
    }
    return sides
        .fixed()
        .map(target -> target.gridIn(Math.max(target.grid().dimension(), transform.dimension())))
        .orElseThrow(
            () ->
                new InputException(
                    source,
                    "it has no grid of its own",
                    Remedy.of("name the fixed image").with(EvaluateJob.FIXED.key())));
  }
}
