package org.isophase.job.apply.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointMapping;
import org.isophase.api.format.PointNotation;
import org.isophase.api.format.PointTable;
import org.isophase.api.format.PointUnits;
import org.isophase.api.format.UnmappedPointException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;

/**
 * Takes points, outlines, a surface or streamlines through stored transforms. An image is read
 * through a transform, so what travels with it goes through the inverse.
 *
 * @param units of a table that states none
 * @param space of a surface that states none: {@code lps} or {@code ras}
 */
record GeometryApplication(Application job, Optional<String> units, Optional<String> space) {
  /** A share of an image's length, and of the vertices that may lie further beyond it. */
  private static final double FAR = 0.25;

  /** One transform, from the source's side and back to it. */
  private record Step(Path file, Transform forward, Transform backward) {}

  /** Moves and writes, and tells whether the coordinates are plain millimetres in LPS. */
  boolean run(GeometryFormat reader, JobContext context) throws InputException {
    StoredTransforms transforms = job.transforms();
    Sides named = job.named(context);
    Sides registered = transforms.registered(named, context);
    boolean both = registered.fixed().isPresent() && registered.moving().isPresent();
    PixelSizes sizes =
        PixelSizes.of(
            named,
            registered,
            both ? registered : Sides.UNKNOWN,
            job.pixels(),
            job.input(),
            context);
    Sides ends = new Sides(sizes.target(), sizes.source());
    FormatContext formats = job.formatContext(ends, context);
    Geometry geometry = read(reader, sizes.source(), formats);
    if (named.moving().isEmpty()
        && sizes.source().isPresent()
        && !job.pixels().otherSize().equals(Optional.of(PixelSizes.CROPPED))) {
      checkFits(geometry, sizes.source().get());
    }
    GeometryFormat writer = context.formats().geometryWriter(job.output(), job.to(), geometry);
    try (Output output = Output.file(job.output(), writer, job.inputs(context), context)) {
      List<Step> steps = new ArrayList<>();
      for (Path file : transforms.fromSource()) {
        steps.add(step(file, geometry.dimension(), ends, context));
      }
      context.monitor().progress(0.3, "moving");
      Geometry moved = moved(geometry, steps, sizes, context);
      context.monitor().progress(0.7, "writing");
      output.commit(file -> writer.write(moved, file, formats));
      return moved instanceof PointTable table
          && !table.notation().measure().needsImage()
          && (table.notation().measure() == PointNotation.Measure.UNSTATED
              || table.notation().scale().equals(AffineTransform.identity(table.dimension())));
    } catch (UnmappedPointException | ArithmeticException _) {
      throw new InputException(
          transforms.files().getFirst(),
          "the transform has no inverse at a point of " + job.input(),
          Inverses.REMEDY);
    }
  }

  private Geometry read(GeometryFormat reader, Optional<Target> image, FormatContext context)
      throws InputException {
    return InputException.whileReading(
        job.input(),
        () ->
            reader instanceof PointFormat points
                ? readPoints(points, job.input(), units, image, context)
                : reader.read(job.input(), context));
  }

  /**
   * Those that count in pixels are not yet placed on their image, which may be too large for a
   * grid.
   */
  static PointTable readPoints(
      PointFormat format,
      Path file,
      Optional<String> units,
      Optional<Target> image,
      FormatContext context)
      throws InputException, IOException {
    PointTable table =
        format.read(file, context.withGrids(Optional.of(Grid.of(1, 1, 1)), Optional.empty()));
    if (units.isEmpty() && image.filter(Target::physical).isPresent()) {
      PointUnits.check(table, PixelSizes.voxels(image.get()), file, true);
    }
    return PointUnits.stated(table, units.orElse("mm"));
  }

  /** Pixels far beyond the image that was registered belong to a larger copy of it. */
  private void checkFits(Geometry geometry, Target registered) throws InputException {
    boolean inPixels =
        geometry instanceof PointTable table
            ? table.notation().measure().needsImage() || !registered.physical()
            : geometry.dimension() == 2;
    if (!inPixels) {
      return;
    }
    LargeGrid image = PixelSizes.voxels(registered);
    AffineTransform toIndex = image.indexToPhysical().withDimension(3).inverse();
    List<double[]> lines = geometry.polylines(image);
    double beyond = 0;
    for (double[] line : lines) {
      for (int at = 0; at < line.length; at += 3) {
        double[] index = toIndex.apply(Arrays.copyOfRange(line, at, at + 3));
        beyond +=
            Math.max(index[0] / image.region().length(0), index[1] / image.region().length(1))
                    > 1 + FAR
                ? 1
                : 0;
      }
    }
    if (beyond > FAR * geometry.size()) {
      throw new InputException(
          job.input(),
          "its points lie far beyond the "
              + PixelSizes.size(registered)
              + " pixels on which the transform was found",
          Remedy.of("if those were previews, name the images at full size")
              .with("fixed")
              .with("moving")
              .or("if the pixels are the same")
              .with("other-size", PixelSizes.CROPPED));
    }
  }

  private Geometry moved(Geometry geometry, List<Step> steps, PixelSizes sizes, JobContext context)
      throws InputException {
    int n = geometry.dimension();
    List<Transform> forward = new ArrayList<>(steps.stream().map(Step::forward).toList());
    AffineTransform start = sizes.sourceToRegistered().withDimension(n);
    if (!start.equals(AffineTransform.identity(n))) {
      forward.addFirst(start);
    }
    forward.add(sizes.targetToRegistered().inverse().withDimension(n));
    Optional<LargeGrid> source = sizes.source().map(PixelSizes::voxels);
    Optional<LargeGrid> target = sizes.target().map(PixelSizes::voxels);
    // Where the transform is in pixels, no image is needed to know how large they are.
    if (job.pixels().transformInPixels().orElse(false)
        || Stream.of(sizes.source(), sizes.target())
            .flatMap(Optional::stream)
            .anyMatch(image -> !image.physical())) {
      Optional<LargeGrid> plain =
          Optional.of(LargeGrid.of(Grid.of(1, 1).withDimension(Math.min(n, 3))));
      source = source.or(() -> plain);
      target = target.or(() -> plain);
    }
    var mapping =
        new PointMapping(
            job.input(),
            Transform.chain(forward),
            sizes.around(Transform.chain(steps.reversed().stream().map(Step::backward).toList())),
            source,
            target,
            space.map(
                name ->
                    name.equals("ras")
                        ? AffineTransform.scaling(-1, -1, 1)
                        : AffineTransform.identity(3)),
            context.workers());
    Geometry moved = geometry.moved(mapping);
    if (moved instanceof PointTable points) {
      // Each map lies on the fixed side of its transform. The walk goes back from the target.
      var uncertainty = new PointUncertainty(points.size());
      List<Transform> back = new ArrayList<>(List.of(sizes.targetToRegistered().withDimension(n)));
      for (Step step : steps.reversed()) {
        Transform after = Transform.chain(back);
        back.add(step.backward);
        uncertainty.add(
            step.file, points, job.transforms().inverse() ? Transform.chain(back) : after, context);
      }
      return uncertainty.addedTo(points);
    }
    return moved;
  }

  private Step step(Path transform, int dimension, Sides ends, JobContext context)
      throws InputException {
    if (ResultFolder.transformFiles(transform).size() > 1) {
      throw new InputException(
          transform,
          "it holds a transform for each frame",
          "for points, name one of the files in its folder " + ResultFolder.FRAME_TRANSFORMS);
    }
    boolean inverse = job.transforms().inverse();
    Optional<Path> stored = ResultFolder.inverseFile(transform).filter(_ -> !inverse);
    Path file = stored.orElse(ResultFolder.transformFile(transform));
    List<Transform> all = job.transforms().read(file, ends, context);
    if (all.size() > 1) {
      throw new InputException(file, "it lists " + all.size() + " separate transforms", "give one");
    }
    Transform read = in(dimension, all.getFirst());
    Transform undone = Inverses.ofPoints(read);
    return inverse || stored.isPresent()
        ? new Step(transform, read, undone)
        : new Step(transform, undone, read);
  }

  /** Slicer gives the points of a picture a third coordinate, and FSL its transform a third row. */
  private Transform in(int dimension, Transform mapping) throws InputException {
    if (mapping.dimension() == dimension
        || dimension == 3 && mapping.dimension() == 2
        || dimension == 2 && Target.keepsThePlane(mapping)) {
      return mapping.withDimension(dimension);
    }
    throw new InputException(
        job.input(),
        "its points have "
            + dimension
            + " coordinates and the transform takes "
            + mapping.dimension(),
        dimension == 2
            ? "give a transform of pictures, or a table with the columns x, y and z"
            : "give a transform of volumes");
  }
}
