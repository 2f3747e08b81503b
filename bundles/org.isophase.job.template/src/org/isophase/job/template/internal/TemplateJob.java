package org.isophase.job.template.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.results.Checksum;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.osgi.service.component.annotations.Component;

/** Builds the average of a group of images, here or with the help of a cluster. */
@Component(name = "org.isophase.job.template", property = "service.ranking:Integer=46")
public final class TemplateJob implements Job {
  /** The share of the progress that the rounds take; the rest is for the images' folders. */
  private static final double ROUNDS = 0.85;

  /** The usual supple field also fits noise, which then sharpens itself from round to round. */
  private static final Procedure DEFAULTS =
      Procedure.DEFAULT
          .withModel(Model.DEFORMABLE)
          .preferring("intensity.anatomy=different")
          .preferring("intensity.stiffness=4");

  private static final Option<Path> IMAGES =
      Option.input(
              "images",
              "IMAGE",
              "Two or more images, a folder of them, or a CSV with the column image and perhaps"
                  + " name.")
          .operand()
          .repeated();
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "template",
              "Build a template",
              "Average a group of images in their mean shape. If stopped, it resumes when run"
                  + " again.")
          .with(IMAGES, Options.RESULT_FOLDER)
          .with(Options.procedure("deformable; rigid suits one person's visits", Procedure.AUTO))
          .with(Shard.OPTION, Shard.SPARK);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Shard shard = Shard.of(arguments);
    Procedure procedure = Options.procedure(arguments, DEFAULTS);
    Plan plan = context.engine().plan(procedure);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<Subject> subjects =
        Subject.of(arguments.all(IMAGES), folder.resolve(Workspace.TEMPLATE), context);
    var study = new Study(subjects, procedure, plan, folder, context);
    if (arguments.has(Shard.OPTION)) {
      Workspace.Order order =
          Workspace.order(folder)
              .orElseThrow(
                  () ->
                      new InputException(
                          OptionValue.of(Shard.OPTION.key()),
                          "no template is being built in " + folder,
                          Remedy.of("leave it out")
                              .or("let Spark deal out each round")
                              .with(Shard.SPARK.key())));
      study.carryOut(order, shard, context.monitor(), "working on");
      return Outcome.DONE;
    }
    checkOutput(study);
    List<Outline> outlines = Outline.survey(subjects, plan, context);
    try (Workspace workspace = Workspace.open(folder, stamp(study, outlines))) {
      Rounds.Dispatch dispatch = dispatch(study, workspace, arguments);
      Rounds.History history =
          new Rounds(study, outlines, workspace, dispatch).run(context.monitor().part(0, ROUNDS));
      Draft last = history.rounds().getLast().made();
      Image template =
          Image.of(Body.of(last.image()).filled(), PixelType.FLOAT32, context.workers())
              .withPhysical(outlines.get(history.seed().index()).physical());
      publish(template, study, workspace);
      dispatch.run(new Workspace.Order(last, true), context.monitor().part(ROUNDS, 1), "writing");
      List<Fit> fits = new ArrayList<>();
      for (Subject subject : subjects) {
        fits.add(Stored.read(last.published(subject), Stored::fit));
      }
      var summary = new TemplateSummary(study, history, fits, template);
      conclude(summary, study);
      workspace.discard();
      return Outcome.DONE
          .withFacts(summary.facts())
          .withVerdict(summary.verdict())
          .withFolder(folder)
          .withImage(folder.resolve(Workspace.TEMPLATE));
    }
  }

  private static Rounds.Dispatch dispatch(Study study, Workspace workspace, Arguments arguments) {
    JobContext context = study.context();
    if (!arguments.has(Shard.SPARK)) {
      return (order, monitor, activity) -> study.carryOut(order, Shard.WHOLE, monitor, activity);
    }
    return (order, monitor, _) -> {
      if (study.pending(order).isEmpty()) {
        return;
      }
      workspace.give(order);
      String complaint =
          context
              .cluster()
              .run(DESCRIPTION, arguments, study.subjects().size(), context.withMonitor(monitor));
      if (!study.pending(order).isEmpty()) {
        throw new InputException(
            OptionValue.of(Shard.SPARK.key(), arguments.get(Shard.SPARK)),
            "some images were not done (" + complaint + ")",
            Remedy.of(
                "check that every worker sees the installation, the images and the output under"
                    + " the same paths"));
      }
    };
  }

  /** Refuses an output that holds a result or an input. Our own unfinished one is no obstacle. */
  private static void checkOutput(Study study) throws InputException {
    if (!Workspace.isHalfPublished(study.output())) {
      output(study).close();
      return;
    }
    for (Subject subject : study.subjects()) {
      for (String name : List.of(Workspace.TEMPLATE, Workspace.IMAGES)) {
        Path ours = study.output().resolve(name).toAbsolutePath().normalize();
        if (subject.path().toAbsolutePath().normalize().startsWith(ours)) {
          throw new InputException(
              subject.path(), "it is an input and would be replaced", "choose another output");
        }
      }
    }
  }

  private static Output output(Study study) throws InputException {
    JobContext context = study.context();
    return Output.folder(
        study.output(), List.of(Workspace.TEMPLATE, Workspace.IMAGES), study.inputs(), context);
  }

  /** Puts the template in the place of any earlier result, for the images' folders to refer to. */
  private static void publish(Image template, Study study, Workspace workspace)
      throws InputException {
    if (Workspace.isHalfPublished(study.output())
        && Files.exists(study.output().resolve(Workspace.TEMPLATE))) {
      return;
    }
    try (Output output = output(study)) {
      output.write(Workspace.TEMPLATE, template);
      workspace.beginPublishing();
      output.commit();
    }
  }

  /** The summary arrives last, and marks the result as whole. */
  private static void conclude(TemplateSummary summary, Study study) throws InputException {
    JobContext context = study.context().replacing(true);
    List<String> names = List.of(ResultFolder.REPORT, ResultFolder.SUMMARY);
    try (Output output = Output.files(study.output(), names, study.inputs(), context)) {
      output.writeReport(summary.page());
      String text = summary.json().toString();
      output.write(ResultFolder.SUMMARY, file -> Files.writeString(file, text));
      output.commit();
    }
  }

  /** Differs between any two requests that may give different templates. */
  private static String stamp(Study study, List<Outline> outlines) {
    Procedure procedure = study.procedure();
    return Checksum.of(
        Engine.version()
            + procedure.model()
            + procedure.methods()
            + procedure.settings()
            + study.subjects().stream().map(Subject::name).toList()
            + outlines.stream().map(Outline::checksum).toList());
  }
}
