package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Outcome;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.FieldNames;

/** Runs the installed jobs. They write their output at once, and are no part of the project. */
public record JobActions(OpenWork work, Tasks tasks, Installed installed) {
  private static final int MOST_ERRORS_SHOWN = 5;

  /** Shows a job's form, with the open images as its inputs, and runs it. */
  public void ask(Job job) {
    ask(
        job,
        work.document().origin().isPresent()
            ? List.of()
            : work.document().sides().values().stream().map(side -> side.file().path()).toList());
  }

  /** The same with these inputs. */
  void ask(Job job, List<Path> inputs) {
    new JobDialog(job.description(), installed.methods(), inputs)
        .open(arguments -> start(job, arguments));
  }

  private boolean start(Job job, Arguments arguments) {
    Optional<Path> taken = earlierOutput(job.description(), arguments);
    return (taken.isEmpty() || RunActions.mayReplace(taken.get()))
        && tasks.start(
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

  /** Opens what the job has written, and tells the rest. */
  private void tell(Outcome outcome) {
    List<String> lines = new ArrayList<>();
    outcome.facts().forEach((label, text) -> lines.add(label + ": " + text));
    outcome.errors().stream().limit(MOST_ERRORS_SHOWN).forEach(lines::add);
    Runnable say = () -> tasks.say(String.join(". ", lines));
    Optional<Path> result = outcome.folder().filter(ResultActions::isResult);
    if (result.isPresent()) {
      new ResultActions(work, tasks).open(result.get(), say);
    } else if (outcome.image().orElse(null) instanceof Path image) {
      new ImageActions(work, tasks, installed)
          .openAlone(image, session -> Side.readAlone(image, session));
    } else {
      outcome.verdict().ifPresent(verdict -> lines.addAll(0, verdict.reasons(FieldNames.WORDING)));
      outcome
          .verdict()
          .ifPresent(verdict -> lines.addFirst("The result is " + verdict.word() + "."));
      Dialogs.inform(lines.isEmpty() ? "The job is done." : String.join("\n", lines));
    }
  }
}
