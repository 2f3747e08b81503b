package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.swt.program.Program;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.BatchJob;
import org.isophase.jobs.Conclusion;
import org.isophase.jobs.FuseJob;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.Shard;
import org.isophase.jobs.StabilizeJob;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.widgets.Dialogs;

/**
 * The jobs on many images. They write their result folder at once, and are no part of the project.
 */
public record JobActions(Desk desk) {
  /** Asks for a series and stabilizes it. */
  public void stabilize() {
    JobDialog dialog = new JobDialog("Stabilize a series", "Series", false, desk);
    Supplier<String> reference =
        dialog.choice(
            "Reference",
            List.of("first", "middle", StabilizeJob.PREVIOUS),
            "A word, or a frame's number from 0");
    Supplier<String> channel =
        dialog.choice(
            "Channel", List.of("default", "0", "1", "2"), "The channel to estimate on, from 0");
    dialog.open(
        request -> {
          String chosen = channel.get();
          if (!chosen.matches("default|\\d{1,9}")) {
            Dialogs.inform("The channel is a whole number from 0.");
            return false;
          }
          var job =
              new StabilizeJob(
                  request.inputs().getFirst(),
                  request.procedure().orElse(Procedure.DEFAULT),
                  reference.get(),
                  chosen.equals("default")
                      ? OptionalInt.empty()
                      : OptionalInt.of(Integer.parseInt(chosen)),
                  Interpolation.LINEAR);
          return start(
              "Stabilizing",
              request,
              (force, session) -> job.run(request.output(), force, session));
        });
  }

  /** Asks for scans and fuses them. */
  public void fuse() {
    new JobDialog("Fuse scans", "Scans", true, desk)
        .open(
            request ->
                start(
                    "Fusing",
                    request,
                    (force, session) ->
                        FuseJob.of(request.inputs(), request.procedure())
                            .run(request.output(), force, session)));
  }

  /** Asks for a table of pairs and registers those that are not done yet. */
  public void batch() {
    new JobDialog("Register a cohort", "Table of pairs", false, desk)
        .open(
            request -> {
              var job =
                  new BatchJob(
                      request.inputs().getFirst(),
                      request.output(),
                      request.procedure().orElse(Procedure.DEFAULT),
                      false);
              return desk.tasks()
                  .start(
                      "Registering the cohort",
                      true,
                      session -> job.run(Shard.WHOLE, session),
                      tally ->
                          tell(
                              Stream.concat(
                                  Stream.of("Pairs: " + tally.describe() + "."),
                                  tally.errors().stream().limit(5)),
                              request.output(),
                              Optional.empty()));
            });
  }

  private interface Job {
    Conclusion run(boolean force, Session session) throws InputException;
  }

  private boolean start(String name, JobDialog.Request request, Job job) {
    boolean taken = RunActions.holdsResult(request.output());
    return (!taken || RunActions.mayReplace(request.output()))
        && desk.tasks()
            .start(
                name,
                true,
                session -> job.run(taken, session),
                done ->
                    tell(
                        Stream.of(
                                Stream.of("The result is " + done.verdict().word() + "."),
                                done.verdict().reasons().stream(),
                                done.facts().entrySet().stream()
                                    .map(fact -> fact.getKey() + ": " + fact.getValue()))
                            .flatMap(lines -> lines),
                        request.output(),
                        done.image()));
  }

  private void tell(Stream<String> lines, Path folder, Optional<Path> image) {
    Path report = folder.resolve(ResultFolder.REPORT);
    desk.tasks().say("Wrote " + folder + ".");
    List<String> choices =
        image.isPresent()
            ? List.of("Open the &report", "&Show the image")
            : List.of("Open the &report");
    int choice = Dialogs.offer("Finished", lines.collect(Collectors.joining("\n")), choices);
    if (choice == 0 && !Program.launch(report.toString())) {
      Dialogs.inform("No browser was found. The report is " + report + ".");
    } else if (choice == 1) {
      new ImageActions(desk).openAlone(image.orElseThrow());
    }
  }
}
