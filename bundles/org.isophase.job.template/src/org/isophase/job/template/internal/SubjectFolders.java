package org.isophase.job.template.internal;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plane;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Jacobian;
import org.isophase.image.PixelType;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.Registration;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * Writes each subject's result folder. Its transform is the very one through which it went into the
 * template, so the group's transforms cancel, and it is judged against the template as written.
 */
record SubjectFolders(Study study, Draft draft, ImageFile template) {
  private static final String JACOBIAN = "jacobian.nii.gz";

  void write(Subject subject) throws InputException {
    JobContext context = study.quiet().replacing(true);
    Draft.Placed placed = draft.placed(subject).orElseThrow();
    Subject.Loaded loaded = study.load(subject);
    Transform transform =
        Plane.between(
            AffineTransform.identity(loaded.toFile().dimension()),
            placed.transform(),
            loaded.toFile());
    Task task =
        Task.of(template.image(), loaded.file().image())
            .procedure(study.procedure())
            .initial(transform)
            .ofTwoBodies()
            .named(Task.Role.FIXED, WorkFolder.TEMPLATE)
            .named(Task.Role.MOVING, subject.path().toString());
    Evidence known =
        !placed.averaged()
            ? Evidence.NONE.withDoubt("It is left out of the template.")
            : placed.fit().isConfirmed()
                ? Evidence.NONE
                : Evidence.NONE.withDoubt("It is in the template, but could not be confirmed.");
    Alignment found = context.engine().judge(task, known, context.monitor());
    Path folder = study.unfinished(subject);
    List<Path> inputs = context.formats().knownParts(List.of(template.path(), subject.path()));
    try (Output output = Output.folder(folder, List.of(JACOBIAN), inputs, context)) {
      PairFiles files = PairFiles.of(template.path(), subject.path(), study.procedure());
      Registration.of(files, template, loaded.file(), found, context).write(output, context);
      Workers workers = context.workers();
      output.write(
          JACOBIAN,
          Image.of(
                  Jacobian.determinants(placed.transform(), draft.image().grid(), workers),
                  PixelType.FLOAT32,
                  workers)
              .withPhysical(template.image().isPhysical()));
      output.commit();
    }
    Fit fit =
        placed.fit().isConfirmed()
            ? placed.fit().withReasons(found.verdict().reasons(context.wording()))
            : placed.fit();
    RoundFiles.write(draft.published(subject), fit);
  }
}
