package org.isophase.job.template.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.OptionValue;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * Registers subjects to a draft, and keeps each result in the draft's folder.
 *
 * @param pyramid of the draft's image, which is thus halved once for all subjects
 */
record Fitting(Study study, Draft draft, Foreground foreground, Pyramid pyramid) {
  /** A subject whose slopes correlate this well with a draft's is of its contrast. */
  private static final double SAME_CONTRAST = 0.6;

  /** Halving leaves enough to judge if a picture or a volume has so many voxels. */
  private static final int[] LEAST_VOXELS_TO_HALVE = {150 * 150, 80 * 80 * 80};

  Fitting(Study study, Draft draft, ScalarImage image) {
    this(study, draft, Foreground.of(image), new Pyramid(image));
  }

  /**
   * Whether a draft is registered to at half its resolution, which is enough to find the mean
   * shape.
   */
  static boolean isRough(Study study, Draft draft, Grid grid) {
    return draft.isEarly()
        && study.plan().model() == Model.DEFORMABLE
        && grid.shape().size() >= LEAST_VOXELS_TO_HALVE[grid.dimension() - 2];
  }

  void register(Subject subject) throws InputException {
    Optional<Draft.Placed> placed = draft.placed(subject);
    Draft.Start start = placed.map(Draft.Placed::start).orElse(Draft.Start.SEARCH);
    if (start == Draft.Start.KEEP) {
      draft.putFit(subject, placed.orElseThrow().fit(), placed.orElseThrow().transform());
      return;
    }
    Subject.Loaded loaded = study.load(subject);
    JobContext context = study.quiet();
    try {
      boolean rough =
          isRough(study, draft, foreground.image().grid())
              && !loaded.file().image().meaning().isLabels();
      Optional<Draft.Placed> near = placed.filter(_ -> start == Draft.Start.NEAR);
      Alignment found = align(subject, loaded, near, rough);
      if (rough && near.isEmpty() && !found.verdict().isAligned()) {
        // Only the whole detail may shut a subject out.
        found = align(subject, loaded, near, false);
      }
      keep(subject, loaded, found.fixedToMoving(), found.verdict().reasons(context.wording()));
    } catch (InputException refusal) {
      if (refusal.remedy().options().stream().anyMatch(o -> o.key().equals(OptionValue.MEMORY))) {
        throw refusal;
      }
      Grid grid = foreground.image().grid();
      keep(
          subject,
          loaded,
          AffineTransform.identity(grid.dimension())
              .taking(grid.centre(), loaded.values().grid().centre()),
          List.of("It cannot be registered: " + refusal.text(context.wording()) + "."));
    }
  }

  private Alignment align(
      Subject subject, Subject.Loaded loaded, Optional<Draft.Placed> near, boolean rough)
      throws InputException {
    Task task =
        Task.of(image(pyramid, loaded, rough), image(new Pyramid(loaded.values()), loaded, rough))
            .procedure(study.procedure())
            .ofTwoBodies()
            .named(Task.Role.FIXED, "the template")
            .named(Task.Role.MOVING, subject.name());
    if (near.orElse(null) instanceof Draft.Placed earlier) {
      boolean alike =
          study.plan().model() == Model.DEFORMABLE
              && earlier.fit().match().correlation() > SAME_CONTRAST
              && foreground.isCutOutLike(loaded.values());
      // Only the pose is passed on: a field that is refined again and again drifts.
      task =
          task.initial(PoseMeans.fitted(earlier.transform(), foreground.points()))
              .intent(alike ? Intent.TRACK : Intent.REFINE);
    }
    JobContext context = study.quiet();
    return context.engine().register(task, context.monitor());
  }

  /** Notes a transform from the draft to a subject, with the doubts about it. */
  void keep(Subject subject, Subject.Loaded loaded, Transform found, List<String> reasons)
      throws InputException {
    Transform transform =
        study.plan().model() == Model.DEFORMABLE && found instanceof AffineTransform affine
            ? DisplacementField.zero(Grid.of(2, 2).withDimension(affine.dimension()), affine)
            : found;
    var fit =
        new Fit(
            PoseMeans.fitted(found, foreground.points()),
            IntensityMatch.of(foreground, loaded.values(), found, study.context().workers()),
            reasons);
    draft.putFit(subject, fit, transform);
  }

  private Image image(Pyramid levels, Subject.Loaded like, boolean rough) {
    Workers workers = study.context().workers();
    double spacing = 2 * foreground.image().grid().meanSpacing();
    return Image.of(
            rough ? levels.level(spacing, workers) : levels.finest(), PixelType.FLOAT32, workers)
        .withPhysical(like.file().image().isPhysical());
  }
}
