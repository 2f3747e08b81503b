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
import org.isophase.image.Transform;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.Session;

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

  /** Prepares two images for a chain of methods. */
  public static Pair of(
      ImageFile fixed, ImageFile moving, RegisterOptions options, Chain chain, Session session)
      throws InputException {
    int n =
        chain.accepts(4) && fixed.image().frames() > 1 && moving.image().frames() > 1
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
    Optional<Transform> initial =
        Initial.of(
            options,
            fixed,
            moving,
            n,
            chain.beginsDeformable() && !Plane.isFlat(fixedGrid),
            session);
    AffineTransform into = AffineTransform.identity(n);
    AffineTransform outOf = into;
    if (Plane.isFlat(fixedGrid)) {
      // An initial transform may leave the plane, so it goes into the way back.
      AffineTransform start = (AffineTransform) initial.orElse(into);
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
        Together.both(
            session.workers(),
            () -> Scans.prepare(fixed, options.fixedMask(), grids.get(0), session),
            () -> Scans.prepare(moving, options.movingMask(), grids.get(1), session));
    RegistrationRequest request =
        RegistrationRequest.of(scans.get(0), scans.get(1), Model.TRANSLATION);
    return new Pair(
        initial
            .map(
                guess ->
                    guess instanceof DisplacementField field
                        ? request.withInitial(field)
                        : request.withInitial((AffineTransform) guess))
            .orElse(request),
        into,
        outOf);
  }

  /** A method's result in the space of the files. */
  public AffineTransform inFileSpace(AffineTransform working) {
    return fixedToWorking
        .then(working.withDimension(fixedToWorking.dimension()))
        .then(workingToMoving);
  }

  /** A method's field in the space of the files. */
  public DisplacementField inFileSpace(DisplacementField working) {
    if (working.dimension() == fixedToWorking.dimension()) {
      return working;
    }
    Grid grid =
        working.grid().withDimension(fixedToWorking.dimension()).moved(fixedToWorking.inverse());
    float[][] steps = new float[grid.dimension()][];
    Arrays.setAll(
        steps,
        axis -> axis < working.dimension() ? working.steps(axis) : new float[grid.shape().size()]);
    return new DisplacementField(grid, steps, inFileSpace(working.linear()));
  }

  /** Refuses an image that is too small to register. */
  public static void checkSize(Path file, Grid grid) throws InputException {
    if (Arrays.stream(grid.shape().lengths()).filter(length -> length >= LEAST_LENGTH).count()
        < 2) {
      throw new InputException(
          file,
          "with " + grid.shape() + " voxels it is too small to register",
          "give an image with at least " + LEAST_LENGTH + " voxels along two axes");
    }
  }

  private static Grid gridOf(ImageFile file, int dimension) throws InputException {
    checkSize(file.path(), file.image().grid());
    return Spaces.gridOf(file.image(), dimension);
  }
}
