package org.isophase.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelOverlap;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.PointPairs;
import org.isophase.results.job.JobContext;

/** Reads what goes with two images, and makes the engine's task of it. */
record PairReader(PairFiles files, ImageFile fixed, ImageFile moving, JobContext context) {
  Task task() throws InputException {
    Task task = guided(withChannels(Task.of(fixed, moving).procedure(files.procedure())));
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
      task = task.fixedMask(image(file)).named(Task.Role.FIXED_MASK, file.toString());
    }
    if (files.file(PairFiles.Role.MOVING_MASK).orElse(null) instanceof Path file) {
      task = task.movingMask(image(file)).named(Task.Role.MOVING_MASK, file.toString());
    }
    return task;
  }

  /** The label maps that only check the result, as the headers place them. */
  Optional<LabelOverlap> checkLabels() throws InputException {
    if (!(files.file(PairFiles.Role.FIXED_CHECK_LABELS).orElse(null) instanceof Path first)) {
      return Optional.empty();
    }
    Path second = files.file(PairFiles.Role.MOVING_CHECK_LABELS).orElseThrow();
    return Optional.of(
        LabelOverlap.of(
            context.read(first),
            context.read(second),
            AffineTransform.identity(dimension()),
            context.workers()));
  }

  private Task withChannels(Task plain) throws InputException {
    List<Integer> inFixed = files.channelsIn(fixed, PairFiles.Role.FIXED);
    List<Integer> inMoving = files.channelsIn(moving, PairFiles.Role.MOVING);
    if (inFixed.size() > 1) {
      return plain.channels(inFixed, inMoving);
    }
    Task task = inFixed.isEmpty() ? plain : plain.channel(Task.Role.FIXED, inFixed.getFirst());
    return inMoving.isEmpty() ? task : task.channel(Task.Role.MOVING, inMoving.getFirst());
  }

  private Task guided(Task plain) throws InputException {
    Task task = files.axis().map(plain::along).orElse(plain);
    for (List<Path> pair : files.furtherPairs()) {
      task =
          task.also(
              new Task.FurtherPair(
                  image(pair.getFirst()),
                  pair.getFirst().toString(),
                  image(pair.getLast()),
                  pair.getLast().toString()));
    }
    if (files.file(PairFiles.Role.FIXED_GUIDE_LABELS).orElse(null) instanceof Path first) {
      Path second = files.file(PairFiles.Role.MOVING_GUIDE_LABELS).orElseThrow();
      task =
          task.guideLabels(image(first), image(second))
              .named(Task.Role.FIXED_LABELS, first.toString())
              .named(Task.Role.MOVING_LABELS, second.toString());
    }
    if (files.file(PairFiles.Role.FIXED_EXCLUDE).orElse(null) instanceof Path file) {
      task = task.fixedExclude(image(file)).named(Task.Role.FIXED_EXCLUDED, file.toString());
    }
    if (files.file(PairFiles.Role.MOVING_EXCLUDE).orElse(null) instanceof Path file) {
      task = task.movingExclude(image(file)).named(Task.Role.MOVING_EXCLUDED, file.toString());
    }
    if (files.file(PairFiles.Role.KEEP_RIGID).orElse(null) instanceof Path file) {
      task = task.keepRigid(image(file)).named(Task.Role.RIGID, file.toString());
    }
    return landmarks(PairFiles.Role.FIXED_GUIDE_POINTS, PairFiles.Role.MOVING_GUIDE_POINTS)
        .map(task::guidePoints)
        .orElse(task);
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

  private Image image(Path file) throws InputException {
    return context.formats().readOverview(file, context.formatContext()).image();
  }

  private Sides sides() {
    return new Sides(Optional.of(Target.like(fixed)), Optional.of(Target.like(moving)));
  }

  private int dimension() {
    return Math.max(fixed.image().grid().dimension(), moving.image().grid().dimension());
  }
}
