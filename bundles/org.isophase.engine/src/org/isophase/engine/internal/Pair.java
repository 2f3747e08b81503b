package org.isophase.engine.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.Plane;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Mask;
import org.isophase.image.Transform;

/**
 * Two images as the methods see them, and the way back. Colours and complex numbers become
 * brightness, single slices become pictures, and a series becomes its mean unless time is
 * registered too.
 *
 * @param fixedToWorking takes the fixed image's space to that of the request
 * @param workingToMoving takes the request's space to that of the moving image
 */
record Pair(
    RegistrationRequest request, AffineTransform fixedToWorking, AffineTransform workingToMoving) {
  /** Prepares a task's images for a chain of methods. */
  static Pair of(Task task, Chain chain, Monitor monitor) throws InputException {
    int n =
        chain.accepts(4) && task.fixed().frames() > 1 && task.moving().frames() > 1
            ? 4
            : Math.max(task.fixed().grid().dimension(), task.moving().grid().dimension());
    Grid fixedGrid = gridOf(task, Task.Role.FIXED, n);
    Grid movingGrid = gridOf(task, Task.Role.MOVING, n);
    if (Plane.isFlat(fixedGrid) != Plane.isFlat(movingGrid)) {
      throw new InputException(
          task.name(Plane.isFlat(fixedGrid) ? Task.Role.FIXED : Task.Role.MOVING),
          "it is a single slice and the other image is a volume",
          "give two slices or two volumes");
    }
    Optional<Transform> initial =
        Initial.of(task, n, chain.beginsDeformable() && !Plane.isFlat(fixedGrid), monitor);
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
        ForkJoin.both(
            monitor.workers(),
            () -> scan(task, Task.Role.FIXED, grids.get(0), monitor),
            () -> scan(task, Task.Role.MOVING, grids.get(1), monitor));
    RegistrationRequest request =
        RegistrationRequest.of(scans.get(0), scans.get(1), Model.TRANSLATION);
    Pair plain =
        new Pair(
            initial
                .map(
                    guess ->
                        guess instanceof DisplacementField field
                            ? request.withInitial(field)
                            : request.withInitial((AffineTransform) guess))
                .orElse(request),
            into,
            outOf);
    return task.guidanceKinds().isEmpty()
        ? plain
        : new Pair(
            plain.request.withGuidance(new TaskGuidance(task, plain, monitor).prepare()),
            into,
            outOf);
  }

  /** A method's result in the space of the images. */
  Transform inImageSpace(Transform working) {
    return Plane.between(fixedToWorking, working, workingToMoving);
  }

  /** One image, by its chosen channel and within its mask, on a working grid. */
  static Scan scan(Task task, Task.Role role, Grid working, Monitor monitor) throws InputException {
    boolean fixed = role == Task.Role.FIXED;
    Image image = ChannelChoice.chosen(task, role);
    Optional<Mask> mask =
        mask(task, fixed ? Task.Role.FIXED_MASK : Task.Role.MOVING_MASK, image, working, monitor);
    Task.Role drawn = fixed ? Task.Role.FIXED_EXCLUDED : Task.Role.MOVING_EXCLUDED;
    Optional<Mask> excluded = mask(task, drawn, image, working, monitor);
    if (excluded.isPresent()) {
      IntPredicate given = mask.isPresent() ? mask.get()::contains : _ -> true;
      mask = Optional.of(Mask.of(working, i -> !excluded.get().contains(i) && given.test(i)));
      if (mask.get().count() == 0) {
        throw new InputException(
            task.name(drawn),
            "it leaves nothing of " + task.name(role),
            "give a drawing that is zero where the image should be used");
      }
    }
    return Scans.prepare(image, task.name(role), mask, working, monitor);
  }

  private static Optional<Mask> mask(
      Task task, Task.Role role, Image image, Grid working, Monitor monitor) throws InputException {
    Optional<Image> stored = task.image(role);
    return stored.isEmpty()
        ? Optional.empty()
        : Optional.of(Scans.mask(stored.get(), task.name(role), image, working, monitor.workers()));
  }

  static Grid gridOf(Task task, Task.Role role, int dimension) throws InputException {
    Image image = task.image(role).orElseThrow();
    Chain.checkSize(image.grid(), task.name(role));
    return Target.like(image).gridIn(dimension);
  }
}
