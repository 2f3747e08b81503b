package org.isophase.jobs.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Landmarks;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.Sides;

/** The user's first guess: a transform of any format, or the rigid fit to landmarks. */
final class Initial {
  private Initial() {}

  /** Linear, or a field if that is wanted and the guess is a deformation. */
  static Optional<Transform> of(
      RegisterOptions options,
      ImageFile fixed,
      ImageFile moving,
      int dimension,
      boolean wantField,
      Session session)
      throws InputException {
    if (options.landmarks().isPresent()) {
      Landmarks pairs = options.landmarks().get().read(fixed.image(), moving.image(), session);
      return Optional.of(
          pairs
              .fit(AffineTransform.identity(pairs.fixed().getFirst().length))
              .withDimension(dimension));
    }
    if (options.initial().isEmpty()) {
      return Optional.empty();
    }
    Path file = ResultFolder.transformFile(options.initial().get());
    Transform read =
        session
            .formats()
            .readTransform(file, Sides.of(fixed.image(), moving.image()).context(session));
    if (read.dimension() > dimension && !Spaces.keepsThePlane(read)
        || read.dimension() != dimension && !(read instanceof AffineTransform)) {
      throw new InputException(
          file,
          "it has " + read.dimension() + " dimensions and the images have " + dimension,
          "give a transform made for these images");
    }
    Transform guess = read;
    if (!(read instanceof AffineTransform)) {
      DisplacementField field =
          Inverses.field(read, Optional.of(fixed.image().grid()), file, session.workers());
      if (wantField) {
        return Optional.of(field);
      }
      session.formatContext().warn(file, "only the linear part of this deformation is used");
      guess = field.linear();
    }
    if (guess instanceof AffineTransform affine && affine.isInvertible()) {
      return Optional.of(affine.withDimension(dimension));
    }
    throw new InputException(
        file, "it is not an invertible transform", "start from a rigid or affine one");
  }
}
