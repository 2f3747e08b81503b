package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Outcome;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.FieldNames;

/** Runs the installed jobs. They write their output at once, and are no part of the project. */
public record JobActions(OpenWork work, Tasks tasks, Installed installed) {
  private static final int MOST_ERRORS_SHOWN = 5;

  /**
   * Shows a job's form, with the open images or the open registration as its inputs, and runs it.
   */
  public void ask(Job job) {
    Document document = work.document();
    List<Path> images = document.sides().values().stream().map(side -> side.file().path()).toList();
    Map<String, String> values = new HashMap<>();
    if (document.isComplete() && job.description().option("transform").isPresent()) {
      document
          .sides()
          .forEach((role, side) -> values.put(role.toString(), side.file().path().toString()));
      document
          .origin()
          .filter(_ -> work.viewing().run().filter(document::isStored).isPresent())
          .ifPresent(
              origin -> {
                values.put("transform", origin.result().folder().toString());
                job.description()
                    .option("output")
                    .filter(option -> option.kind() == Option.Kind.OUTPUT_FOLDER)
                    .ifPresent(
                        _ ->
                            values.put(
                                "output", origin.result().folder() + "-" + job.description().id()));
              });
    }
    ask(job, document.origin().isPresent() ? List.of() : images, values, () -> {});
  }

  /** The same with these inputs. */
  void ask(Job job, List<Path> inputs) {
    ask(job, inputs, Map.of(), () -> {});
  }

  /**
   * The same with some fields filled in, by their keys, and with something to do before the result
   * opens.
   */
  void ask(Job job, List<Path> inputs, Map<String, String> values, Runnable done) {
    new JobDialog(job.description(), installed.methods(), inputs, values)
        .open(arguments -> start(job, arguments, done));
  }

  private boolean start(Job job, Arguments arguments, Runnable done) {
    Optional<Path> taken = earlierOutput(job.description(), arguments);
    return (taken.isEmpty() || RunActions.mayReplace(taken.get()))
        && tasks.start(
            job.description().title(),
            true,
            context -> job.run(arguments, context.replacing(taken.isPresent())),
            outcome -> {
              done.run();
              tell(outcome);
            });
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
