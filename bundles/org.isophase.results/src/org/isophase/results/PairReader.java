package org.isophase.results;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.PointPairs;
import org.isophase.results.job.JobContext;

/** Reads what goes with two images, and makes the engine's task of it. */
record PairReader(PairFiles files, ImageFile fixed, ImageFile moving, JobContext context) {
  Task task() throws InputException {
    Task task =
        Task.of(fixed.image(), moving.image())
            .procedure(files.procedure())
            .named(Task.Role.FIXED, fixed.path().toString())
            .named(Task.Role.MOVING, moving.path().toString());
    if (fixed.full().isPresent() || moving.full().isPresent()) {
      task = task.overviewsOf(fixed.blocks(), moving.blocks());
    }
    if (files.channel(PairFiles.Role.FIXED).orElse(null) instanceof Integer number) {
      task = task.channel(Task.Role.FIXED, number);
    }
    if (files.channel(PairFiles.Role.MOVING).orElse(null) instanceof Integer number) {
      task = task.channel(Task.Role.MOVING, number);
    }
    Optional<PointPairs> start =
        landmarks(PairFiles.Role.FIXED_POINTS, PairFiles.Role.MOVING_POINTS);
    if (start.isPresent()) {
      task = task.initial(start.get().fitRigid(AffineTransform.identity(dimension())));
    }
    if (files.file(PairFiles.Role.INITIAL).orElse(null) instanceof Path file) {
      task =
          task.initial(context.formats().readTransform(file, sides().context(context)))
              .named(Task.Role.INITIAL, file.toString());
    }
    if (files.file(PairFiles.Role.FIXED_MASK).orElse(null) instanceof Path file) {
      task = task.fixedMask(mask(file)).named(Task.Role.FIXED_MASK, file.toString());
    }
    if (files.file(PairFiles.Role.MOVING_MASK).orElse(null) instanceof Path file) {
      task = task.movingMask(mask(file)).named(Task.Role.MOVING_MASK, file.toString());
    }
    return task;
  }

  /** The pairs of two files of points, with as many coordinates as the images have. */
  Optional<PointPairs> landmarks(PairFiles.Role inFixed, PairFiles.Role inMoving)
      throws InputException {
    if (files.file(inFixed).isEmpty() && files.file(inMoving).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        sides()
            .readPointPairs(
                files.file(inFixed).orElseThrow(),
                files.file(inMoving).orElseThrow(),
                dimension(),
                context));
  }

  private Image mask(Path file) throws InputException {
    return context.formats().readOverview(file, context.formatContext()).image();
  }

  private Sides sides() {
    return new Sides(Optional.of(Target.like(fixed)), Optional.of(Target.like(moving)));
  }

  private int dimension() {
    return Math.max(fixed.image().grid().dimension(), moving.image().grid().dimension());
  }
}
