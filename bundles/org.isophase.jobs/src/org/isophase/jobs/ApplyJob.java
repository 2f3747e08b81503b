package org.isophase.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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
import org.isophase.jobs.internal.ResultJson;
import org.isophase.jobs.internal.Spaces;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Target;
import org.isophase.tensor.Workers;

/**
 * Takes an image or points of the moving side to the fixed side, or back.
 *
 * @param transform a transform file or a result folder
 * @param like the image whose grid the output gets; otherwise the result folder's or the field's,
 *     or else the input's own
 * @param fill the value outside the input; otherwise its background
 */
public record ApplyJob(
    Path transform,
    Path input,
    Path output,
    Optional<Path> like,
    boolean inverse,
    Interpolation interpolation,
    OptionalDouble fill) {
  /** Resamples and writes. */
  public void run(boolean force, Session session) throws InputException {
    session.monitor().progress(0, "reading");
    if (session.formats().isPoints(input)) {
      movePoints(force, session);
    } else {
      moveImage(force, session);
    }
  }

  /**
   * An image is read through the transform, so points that travel with it go through the inverse.
   */
  private void movePoints(boolean force, Session session) throws InputException {
    PointFormat writer = session.formats().pointWriter(output);
    PointTable points = session.formats().readPoints(input, session.formatContext());
    Transform mapping = mapping(!inverse, session);
    if (mapping.dimension() != points.dimension()) {
      throw new InputException(
          input,
          "its points have "
              + points.dimension()
              + " coordinates and the transform takes "
              + mapping.dimension(),
          "give the columns x, y and, for volumes, z");
    }
    PointTable moved = points.moved(mapping);
    Destination destination = destination(writer, List.of(input), force);
    try (Staging staging = Staging.open(destination)) {
      staging.write(
          String.valueOf(output.getFileName()),
          file -> writer.write(moved, file, session.formatContext()));
      staging.commit();
    }
  }

  private Destination destination(FileFormat writer, List<Path> read, boolean force)
      throws InputException {
    List<Path> inputs = new ArrayList<>(read);
    inputs.add(ResultFolder.transformFile(transform));
    ResultFolder.inverseFile(transform).ifPresent(inputs::add);
    return Destination.ofFile(output, writer.parts(output), inputs, force);
  }

  private void moveImage(boolean force, Session session) throws InputException {
    Formats formats = session.formats();
    FormatContext context = session.formatContext();
    ImageFormat writer = formats.imageWriter(output);
    Transform mapping = mapping(inverse, session);
    ImageFile source = formats.readImage(input, context);
    List<Path> inputs = new ArrayList<>(source.format().parts(input));

    Target target = Target.like(source.image());
    if (like.isPresent()) {
      ImageFile model = formats.readImage(like.get(), context);
      inputs.addAll(model.format().parts(model.path()));
      target = Target.like(model.image());
    } else if (Files.isDirectory(transform)) {
      target =
          ResultJson.readTarget(
              transform.resolve(ResultFolder.SUMMARY), inverse ? "moving" : "fixed");
    } else if (!inverse && mapping instanceof DisplacementField field) {
      target = new Target(field.grid(), target.physical(), target.frames(), target.frameSeconds());
    }
    Image image = source.image();
    checkDimensions(mapping, image.grid(), target.grid(), ResultFolder.transformFile(transform));
    context.checkSize(output, target.grid().shape().size(), image.planes().size(), image.type());
    Destination destination = destination(writer, inputs, force);

    session.monitor().progress(0.3, "resampling");
    Workers workers = session.workers();
    double outside = fill.orElseGet(() -> Spaces.background(image));
    Image result = Spaces.resample(image, mapping, target, interpolation, outside, workers);
    Optional<String> loss = writer.whyNotWritable(result);
    if (loss.isPresent()) {
      throw new InputException(output, loss.get(), "write a .nii.gz file");
    }
    session.monitor().progress(0.7, "writing");
    try (Staging staging = Staging.open(destination)) {
      staging.write(
          String.valueOf(output.getFileName()), file -> writer.write(result, file, context));
      staging.commit();
    }
  }

  private Transform mapping(boolean movingToFixed, Session session) throws InputException {
    Optional<Path> stored = ResultFolder.inverseFile(transform).filter(_ -> movingToFixed);
    Path file = stored.orElse(ResultFolder.transformFile(transform));
    Transform read = session.formats().readTransform(file, session.formatContext());
    if (!movingToFixed || stored.isPresent()) {
      return read;
    }
    if (read instanceof DisplacementField field && field.leastJacobian(session.workers()) > 0) {
      return field.inverse(session.workers());
    }
    if (read instanceof AffineTransform affine && affine.isInvertible()) {
      return affine.inverse();
    }
    throw new InputException(
        file, "the transform has no inverse", "register with fixed and moving swapped");
  }

  private static void checkDimensions(Transform mapping, Grid source, Grid target, Path file)
      throws InputException {
    if (mapping instanceof DisplacementField
            && mapping.dimension() < Math.max(source.dimension(), target.dimension())
        || mapping.dimension() == 2
            && Math.max(source.shape().length(2), target.shape().length(2)) > 1
        || mapping.dimension() > 2 && Math.max(source.dimension(), target.dimension()) == 2) {
      throw new InputException(
          file,
          "its "
              + mapping.dimension()
              + " dimensions do not fit an image of "
              + source.shape()
              + " voxels",
          "give a transform made for this image");
    }
  }
}
