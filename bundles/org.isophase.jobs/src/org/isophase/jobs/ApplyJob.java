package org.isophase.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.isophase.api.format.FileFormat;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Inverses;
import org.isophase.jobs.internal.Spaces;
import org.isophase.jobs.internal.Staging;
import org.isophase.report.view.Scene;

/**
 * Takes an image or points of the moving side to the fixed side, or back.
 *
 * @param transforms files or result folders, in the order in which a moving image goes through them
 * @param like the image whose grid the output gets; otherwise the one that the transform knows, or
 *     else the input's own
 * @param fixed the image on the fixed side, for transforms and points that need its grid
 * @param fill the value outside the input; otherwise its background
 */
public record ApplyJob(
    List<Path> transforms,
    Path input,
    Path output,
    Optional<Path> like,
    Optional<Path> fixed,
    Optional<Path> moving,
    boolean inverse,
    Interpolation interpolation,
    OptionalDouble fill) {
  /** Resamples and writes. */
  public void run(boolean force, Session session) throws InputException {
    session.monitor().progress(0, "reading");
    if (session.formats().kindOf(input) == Formats.Kind.POINTS) {
      movePoints(force, session);
    } else {
      moveImage(force, session);
    }
  }

  /**
   * An image is read through the transform, so points that travel with it go through the inverse.
   */
  private void movePoints(boolean force, Session session) throws InputException {
    PointFormat writer = session.formats().pointWriter(output, Optional.empty());
    Sides sides = sides(Optional.empty(), session);
    PointTable points =
        session.formats().readPoints(input, sides.swappedIf(!inverse).context(session));
    for (Path transform : inverse ? transforms.reversed() : transforms) {
      Optional<Path> stored = ResultFolder.inverseFile(transform).filter(_ -> !inverse);
      if (ResultFolder.transformFiles(transform).size() > 1) {
        throw new InputException(
            transform,
            "it holds a transform for each frame",
            "for points, name one of the files in its folder " + ResultFolder.FRAME_TRANSFORMS);
      }
      Path file = stored.orElse(ResultFolder.transformFile(transform));
      Transform mapping = session.formats().readTransform(file, context(sides, session));
      if (mapping.dimension() != points.dimension()
          && (points.dimension() != 3
              || Scene.inSpace(mapping).dimension() != 3
              || mapping.dimension() > 3)) {
        throw new InputException(
            input,
            "its points have "
                + points.dimension()
                + " coordinates and the transform takes "
                + mapping.dimension(),
            "give the columns x, y and, for volumes, z");
      }
      // Slicer gives the points of a picture a third coordinate.
      mapping = points.dimension() == 3 ? Scene.inSpace(mapping) : mapping;
      if (inverse || stored.isPresent()) {
        points = points.moved(mapping);
      } else if (mapping instanceof AffineTransform) {
        points = points.moved(Inverses.of(mapping, Optional.empty(), file, session.workers()));
      } else {
        points = Inverses.of(mapping, points, file);
      }
    }
    PointTable moved = points;
    Staging.writeFile(
        destination(writer, force, session),
        file -> writer.write(moved, file, session.formatContext()));
  }

  private void moveImage(boolean force, Session session) throws InputException {
    Formats formats = session.formats();
    FormatContext context = session.formatContext();
    ImageFormat writer = formats.imageWriter(output);
    Image image = formats.readImage(input, context).image();
    Sides sides = sides(Optional.of(Target.like(image)), session);
    List<List<Transform>> chain = new ArrayList<>();
    for (Path transform : inverse ? transforms : transforms.reversed()) {
      chain.add(step(transform, image.frames(), sides, session));
    }
    List<Transform> steps = chain.stream().map(List::getFirst).toList();
    Target target =
        sides
            .swappedIf(inverse)
            .fixed()
            .or(
                () ->
                    Optional.of(steps.getFirst())
                        .filter(first -> !inverse && first instanceof DisplacementField)
                        .map(
                            field ->
                                new Target(
                                    ((DisplacementField) field).grid(),
                                    image.isPhysical(),
                                    image.frames(),
                                    image.frameSeconds())))
            .orElse(Target.like(image));
    for (Transform step : chain.stream().flatMap(List::stream).toList()) {
      checkDimensions(step, steps.getFirst(), image.grid(), target.grid());
    }
    context.checkSize(output, target.grid().shape().size(), image.planes().size(), image.type());
    Destination destination = destination(writer, force, session);
    session.monitor().progress(0.3, "resampling");
    double outside = fill.orElseGet(() -> Spaces.background(image));
    Image result =
        chain.stream().allMatch(step -> step.size() == 1)
            ? Spaces.resample(
                image, Transform.chain(steps), target, interpolation, outside, session.workers())
            : Spaces.resampleEach(
                image,
                frame ->
                    Transform.chain(
                        chain.stream().map(step -> step.get(frame % step.size())).toList()),
                target,
                interpolation,
                outside,
                session.workers());
    Formats.checkWritable(writer, result, output);
    session.monitor().progress(0.7, "writing");
    Staging.writeFile(destination, file -> writer.write(result, file, context));
  }

  /** What the user names comes first, then the input itself, then what the transforms know. */
  private Sides sides(Optional<Target> source, Session session) throws InputException {
    Sides named =
        new Sides(Sides.target(like, session), Optional.empty())
            .swappedIf(inverse)
            .or(Sides.read(fixed, moving, session));
    Sides sides = named.or(new Sides(Optional.empty(), source).swappedIf(inverse));
    if (sides.fixed().isPresent() && sides.moving().isPresent()) {
      return sides;
    }
    return sides.or(
        new Sides(
            Sides.of(transforms.getLast(), session).fixed(),
            Sides.of(transforms.getFirst(), session).moving()));
  }

  /** The images within a chain are not known. */
  private FormatContext context(Sides sides, Session session) {
    return (transforms.size() == 1 ? sides : Sides.UNKNOWN).context(session);
  }

  /** The mapping from the output's side to the input's: one for all frames, or one for each. */
  private List<Transform> step(Path transform, int frames, Sides sides, Session session)
      throws InputException {
    Optional<Path> stored = ResultFolder.inverseFile(transform).filter(_ -> inverse);
    List<Transform> each = new ArrayList<>();
    for (Path file :
        stored.isPresent() ? List.of(stored.get()) : ResultFolder.transformFiles(transform)) {
      for (Transform read : session.formats().readTransforms(file, context(sides, session))) {
        each.add(
            !inverse || stored.isPresent()
                ? read
                : Inverses.of(
                    read,
                    (transform == transforms.getLast() ? sides : Sides.of(transform, session))
                        .fixed()
                        .map(Target::grid),
                    file,
                    session.workers()));
      }
    }
    if (each.size() > 1 && (each.size() != frames || each.getFirst().dimension() > 3)) {
      throw new InputException(
          transform,
          "it lists "
              + each.size()
              + " separate transforms, and "
              + input
              + " has "
              + frames
              + (frames == 1 ? " frame" : " frames"),
          "give one transform, or one in space for each frame");
    }
    return each;
  }

  private Destination destination(FileFormat writer, boolean force, Session session)
      throws InputException {
    List<Path> inputs = new ArrayList<>(List.of(input));
    Stream.of(like, fixed, moving).flatMap(Optional::stream).forEach(inputs::add);
    for (Path transform : transforms) {
      inputs.add(ResultFolder.transformFile(transform));
      ResultFolder.inverseFile(transform).ifPresent(inputs::add);
    }
    return Destination.ofFile(output, writer, session.formats().knownParts(inputs), force);
  }

  private void checkDimensions(Transform mapping, Transform other, Grid source, Grid target)
      throws InputException {
    int needed = Math.max(source.dimension(), target.dimension());
    if (mapping.dimension() != other.dimension()
        || !(mapping instanceof AffineTransform) && mapping.dimension() < needed
        || mapping.dimension() == 2
            && Math.max(source.shape().length(2), target.shape().length(2)) > 1
        || mapping.dimension() > 2 && needed == 2 && !Spaces.keepsThePlane(mapping)) {
      throw new InputException(
          ResultFolder.transformFile(transforms.getFirst()),
          "its "
              + mapping.dimension()
              + " dimensions do not fit an image of "
              + source.shape()
              + " voxels"
              + (transforms.size() > 1 ? ", or the rest of the chain" : ""),
          "give a transform made for this image");
    }
  }
}
