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
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.job.JobContext;

/** Registers subjects to a draft, and keeps each result in the draft's folder. */
record Fitting(Study study, Draft draft, Foreground foreground) {
  void register(Subject subject) throws InputException {
    Optional<Draft.Placed> placed = draft.placed(subject);
    Draft.Start start = placed.map(Draft.Placed::start).orElse(Draft.Start.SEARCH);
    if (start == Draft.Start.KEEP) {
      draft.putFit(subject, placed.orElseThrow().fit(), placed.orElseThrow().transform());
      return;
    }
    Subject.Loaded loaded = study.load(subject);
    Task task =
        Task.of(image(foreground.image(), loaded), image(loaded.values(), loaded))
            .procedure(study.procedure())
            .named(Task.Role.FIXED, "the template")
            .named(Task.Role.MOVING, subject.name());
    if (start == Draft.Start.NEAR) {
      // Only the pose is passed on: a field that is refined again and again drifts.
      Transform earlier = placed.orElseThrow().transform();
      task = task.initial(PoseMeans.fitted(earlier, foreground.points())).intent(Intent.REFINE);
    }
    JobContext context = study.quiet();
    try {
      Alignment found = context.engine().register(task, context.monitor());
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
            IntensityMatch.of(foreground, loaded.values(), found),
            reasons);
    draft.putFit(subject, fit, transform);
  }

  private Image image(ScalarImage values, Subject.Loaded like) {
    return Image.of(values, PixelType.FLOAT32, study.context().workers())
        .withPhysical(like.file().image().isPhysical());
  }
}
