package org.isophase.job.template.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plan;
import org.isophase.image.Grid;
import org.isophase.results.Checksum;
import org.isophase.results.job.JobContext;

/**
 * What is kept in memory of each subject: where it lies, and how large it is.
 *
 * @param hull the outermost points of what it shows
 * @param radius the size of what it shows
 * @param labels whether it is a label map
 * @param checksum of its files
 */
record Extent(
    Grid grid,
    List<double[]> hull,
    double radius,
    boolean physical,
    boolean labels,
    String checksum) {
  /** Reads every subject once, so that a bad one is refused before any is registered. */
  static List<Extent> survey(List<Subject> subjects, Plan plan, JobContext context)
      throws InputException {
    List<Extent> extents = new ArrayList<>();
    for (Subject subject : subjects) {
      context.monitor().progress(0, "reading " + subject.name());
      Subject.Loaded loaded = subject.load(plan, context);
      Grid grid = loaded.values().grid();
      if (!extents.isEmpty() && extents.getFirst().grid.dimension() != grid.dimension()) {
        throw new InputException(
            subject.path(),
            "it has other dimensions than " + subjects.getFirst().path().getFileName(),
            "give only volumes, or only pictures");
      }
      boolean labels = loaded.file().image().meaning().isLabels();
      if (!extents.isEmpty() && extents.getFirst().labels != labels) {
        throw new InputException(
            labels ? subject.path() : subjects.getFirst().path(),
            "it is a label map, which cannot be averaged with scans",
            "give only scans, or only label maps");
      }
      Foreground foreground = Foreground.of(loaded.values());
      extents.add(
          new Extent(
              grid,
              foreground.hull(),
              foreground.radius(),
              loaded.file().image().isPhysical(),
              labels,
              Checksum.of(context.formats().parts(subject.path()))));
    }
    return extents;
  }
}
