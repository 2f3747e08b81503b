package org.isophase.jobs.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.tensor.Shape;

/**
 * Two files as the methods see them, and the way back. Colours and complex numbers become
 * brightness, single slices become pictures, and a series becomes its mean unless time is
 * registered too.
 *
 * @param fixedToWorking takes the fixed file's space to that of the request
 * @param workingToMoving takes the request's space to that of the moving file
 */
public record Pair(
    RegistrationRequest request, AffineTransform fixedToWorking, AffineTransform workingToMoving) {
  private static final int LEAST_LENGTH = 4;

  /** Prepares two images. {@code inTime} says that all methods take four dimensions. */
  public static Pair of(
      ImageFile fixed, ImageFile moving, RegisterOptions options, boolean inTime, Session session)
      throws InputException {
    int n =
        inTime && fixed.image().frames() > 1 && moving.image().frames() > 1
            ? 4
            : Math.max(fixed.image().grid().dimension(), moving.image().grid().dimension());
    Grid fixedGrid = gridOf(fixed, n);
    Grid movingGrid = gridOf(moving, n);
    if (Plane.isFlat(fixedGrid) != Plane.isFlat(movingGrid)) {
      throw new InputException(
          Plane.isFlat(fixedGrid) ? fixed.path() : moving.path(),
          "it is a single slice and the other image is a volume",
          "give two slices or two volumes");
    }
    Optional<AffineTransform> initial =
        options.initial().isPresent()
            ? Optional.of(readInitial(options.initial().get(), n, session))
            : Optional.empty();
    AffineTransform into = AffineTransform.identity(n);
    AffineTransform outOf = into;
    if (Plane.isFlat(fixedGrid)) {
      // An initial transform may leave the plane, so it goes into the way back.
      AffineTransform start = initial.orElse(into);
      Grid started = movingGrid.moved(start.inverse());
      Plane fixedPlane = Plane.of(fixedGrid);
      Plane movingPlane = fixedPlane.partner(started);
      into = fixedPlane.planeToSpace().inverse();
      outOf = movingPlane.planeToSpace().then(start);
      fixedGrid = fixedPlane.flatten(fixedGrid);
      movingGrid = movingPlane.flatten(started);
      initial = initial.map(_ -> AffineTransform.identity(2));
    }
    List<Grid> grids = List.of(fixedGrid, movingGrid);
    List<Scan> scans =
        Failures.both(
            session.workers(),
            () -> Scans.prepare(fixed, options.fixedMask(), grids.get(0), session),
            () -> Scans.prepare(moving, options.movingMask(), grids.get(1), session));
    RegistrationRequest request =
        RegistrationRequest.of(scans.get(0), scans.get(1), Model.TRANSLATION);
    return new Pair(initial.map(request::withInitial).orElse(request), into, outOf);
  }

  /** A method's result in the space of the files. */
  public AffineTransform inFileSpace(AffineTransform working) {
    return fixedToWorking
        .then(working.withDimension(fixedToWorking.dimension()))
        .then(workingToMoving);
  }

  /** A method's field in the space of the files. */
  public DisplacementField inFileSpace(DisplacementField working) {
    Grid grid =
        working.grid().withDimension(fixedToWorking.dimension()).moved(fixedToWorking.inverse());
    float[][] steps = new float[grid.dimension()][];
    Arrays.setAll(
        steps,
        axis -> axis < working.dimension() ? working.steps(axis) : new float[grid.shape().size()]);
    return new DisplacementField(grid, steps, inFileSpace(working.linear()));
  }

  private static Grid gridOf(ImageFile file, int dimension) throws InputException {
    Shape shape = file.image().grid().shape();
    if (Arrays.stream(shape.lengths()).filter(length -> length >= LEAST_LENGTH).count() < 2) {
      throw new InputException(
          file.path(),
          "with " + shape + " voxels it is too small to register",
          "give an image with at least " + LEAST_LENGTH + " voxels along two axes");
    }
    return Spaces.gridOf(file.image(), dimension);
  }

  private static AffineTransform readInitial(Path path, int dimension, Session session)
      throws InputException {
    Path file = ResultFolder.transformFile(path);
    if (!(session.formats().readTransform(file, session.formatContext())
            instanceof AffineTransform affine)
        || !affine.isInvertible()) {
      throw new InputException(
          file, "it is not an invertible linear transform", "start from a rigid or affine one");
    }
    if (affine.dimension() > dimension) {
      throw new InputException(
          file,
          "it has " + affine.dimension() + " dimensions and the images have " + dimension,
          "give a transform made for these images");
    }
    return affine.withDimension(dimension);
  }
}
