package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.swt.program.Program;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Outcome;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.Fields;

/** Runs the installed jobs. They write their output at once, and are no part of the project. */
public record JobActions(Desk desk) {
  private static final int MOST_ERRORS_SHOWN = 5;

  /** Shows a job's form, and runs it. */
  public void ask(Job job) {
    new JobDialog(job.description(), desk.tasks().session().engine().methods())
        .open(arguments -> start(job, arguments));
  }

  private boolean start(Job job, Arguments arguments) {
    Optional<Path> taken = earlierOutput(job.description(), arguments);
    return (taken.isEmpty() || RunActions.mayReplace(taken.get()))
        && desk.tasks()
            .start(
                job.description().title(),
                true,
                context -> job.run(arguments, context.replacing(taken.isPresent())),
                this::tell);
  }

  /**
   * A batch's folder holds no summary of a result, so running it again does only what is missing.
   */
  private static Optional<Path> earlierOutput(JobDescription job, Arguments arguments) {
    return job.option("output")
        .flatMap(
            option ->
                arguments.texts(option).stream()
                    .map(Path::of)
                    .filter(
                        path ->
                            option.kind() == Option.Kind.OUTPUT_FILE
                                ? Files.exists(path)
                                : RunActions.holdsResult(path))
                    .findFirst());
  }

  private void tell(Outcome outcome) {
    List<String> lines = new ArrayList<>();
    outcome
        .verdict()
        .ifPresent(
            verdict -> {
              lines.add("The result is " + verdict.word() + ".");
              lines.addAll(verdict.reasons(Fields.WORDING));
            });
    outcome.facts().forEach((label, text) -> lines.add(label + ": " + text));
    outcome.errors().stream().limit(MOST_ERRORS_SHOWN).forEach(lines::add);
    if (outcome.folder().isEmpty()) {
      Dialogs.inform(String.join("\n", lines));
      return;
    }
    Path report = outcome.folder().get().resolve(ResultFolder.REPORT);
    desk.tasks().say("Wrote " + outcome.folder().get() + ".");
    List<String> choices =
        outcome.image().isPresent()
            ? List.of("Open the &report", "&Show the image")
            : List.of("Open the &report");
    int choice = Dialogs.offer("Finished", String.join("\n", lines), choices);
    if (choice == 0 && !Program.launch(report.toString())) {
      Dialogs.inform("No browser was found. The report is " + report + ".");
    } else if (choice == 1) {
      new ImageActions(desk).openAlone(outcome.image().orElseThrow());
    }
  }
}
