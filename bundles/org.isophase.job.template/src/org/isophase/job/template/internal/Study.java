package org.isophase.job.template.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Shard;

/** A group, how to register it, and where the result goes. Driver and shards all have one. */
record Study(
    List<Subject> subjects, Procedure procedure, Plan plan, Path output, JobContext context) {
  /** What a registration holds for each voxel of its images, generously. */
  private static final double BYTES_PER_VOXEL = 600;

  /** A few subjects at once keep the cores busy, and more would only take memory. */
  private static final int MOST_LANES = 4;

  /** Work on one subject. */
  interface SubjectTask {
    void run(Subject subject) throws InputException;
  }

  /** The context without progress or warnings, which the first reading has given already. */
  JobContext quiet() {
    return context.withMonitor(Monitor.of(context.workers()));
  }

  /** Every file that is read. */
  List<Path> inputs() {
    return context.formats().knownParts(subjects.stream().map(Subject::path).toList());
  }

  Subject.Loaded load(Subject subject) throws InputException {
    return subject.load(plan, quiet());
  }

  /** The subjects for which an order has not been carried out yet. */
  List<Subject> pending(WorkFolder.Order order) {
    Draft draft = order.draft();
    return subjects.stream()
        .filter(each -> !(order.publish() ? isWritten(each, draft) : draft.hasFit(each)))
        .toList();
  }

  /** Where a subject's result folder waits until the whole result is committed. */
  Path unfinished(Subject subject) {
    return WorkFolder.unfinished(output).resolve(WorkFolder.IMAGES).resolve(subject.name());
  }

  /** A commit that was refused has used up the folders. */
  private boolean isWritten(Subject subject, Draft draft) {
    return Files.exists(draft.published(subject)) && Files.exists(unfinished(subject));
  }

  /** Carries out an order for those subjects of a shard that still need it. */
  void carryOut(WorkFolder.Order order, Shard shard, Monitor monitor, String activity)
      throws InputException {
    List<Subject> own = pending(order).stream().filter(each -> shard.holds(each.index())).toList();
    if (!own.isEmpty()) {
      Draft draft = order.draft();
      ScalarImage image = draft.image();
      SubjectTask task =
          order.publish()
              ? new SubjectFolders(
                      this,
                      draft,
                      context.read(WorkFolder.unfinished(output).resolve(WorkFolder.TEMPLATE)))
                  ::write
              : new Fitting(this, draft, image)::register;
      forEach(own, image.grid(), task, monitor, activity);
    }
  }

  /** Does a task for some subjects, a few at once if the memory holds them on a grid. */
  void forEach(List<Subject> some, Grid grid, SubjectTask task, Monitor monitor, String activity)
      throws InputException {
    long room = (long) (Runtime.getRuntime().maxMemory() / BYTES_PER_VOXEL / grid.shape().size());
    var next = new AtomicInteger();
    var lanes =
        new ForkJoin.Step[Math.clamp(room, 1, Math.min(MOST_LANES, monitor.workers().threads()))];
    Arrays.fill(
        lanes,
        (ForkJoin.Step)
            () -> {
              for (int i = next.getAndIncrement(); i < some.size(); i = next.getAndIncrement()) {
                monitor.progress((double) i / some.size(), activity + " " + some.get(i).name());
                task.run(some.get(i));
              }
            });
    ForkJoin.run(monitor.workers(), lanes);
  }
}
