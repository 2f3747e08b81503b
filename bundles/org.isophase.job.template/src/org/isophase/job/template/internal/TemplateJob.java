package org.isophase.job.template.internal;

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
import org.isophase.image.Meaning;
import org.isophase.image.PixelType;
import org.isophase.results.Checksum;
import org.isophase.results.ImageSets;
import org.isophase.results.Json;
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
    List<Path> given = arguments.all(IMAGES);
    output(study, given).close();
    List<Outline> outlines = Outline.survey(subjects, plan, context);
    try (Workspace workspace = Workspace.open(folder, stamp(study, outlines))) {
      Rounds.Dispatch dispatch = dispatch(study, workspace, arguments);
      Rounds.History history =
          new Rounds(study, outlines, workspace, dispatch).run(context.monitor().part(0, ROUNDS));
      Draft last = history.rounds().getLast().made();
      Outline seed = outlines.get(history.seed().index());
      Image template =
          Image.of(
                  Body.of(last.image()).filled(),
                  seed.labels() ? PixelType.INT32 : PixelType.FLOAT32,
                  context.workers())
              .withPhysical(seed.physical())
              .withMeaning(seed.labels() ? Meaning.LABELS : Meaning.INTENSITIES);
      Path unfinished = Workspace.unfinished(folder);
      try (Output draft =
          Output.files(
              unfinished, List.of(Workspace.TEMPLATE), List.of(), context.replacing(true))) {
        draft.write(Workspace.TEMPLATE, template);
        draft.commit();
      }
      dispatch.run(new Workspace.Order(last, true), context.monitor().part(ROUNDS, 1), "writing");
      List<Fit> fits = new ArrayList<>();
      for (Subject subject : subjects) {
        fits.add(Stored.read(last.published(subject), Stored::fit));
      }
      var summary = new TemplateSummary(study, history, fits, template);
      try (Output output = output(study, given)) {
        output.writeReport(summary.page());
        Json json = summary.json();
        output.adopt(Workspace.TEMPLATE, unfinished.resolve(Workspace.TEMPLATE));
        output.adopt("images", unfinished.resolve(Workspace.IMAGES));
        output.commit(json);
      }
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

  /** Opened before the work too, so that a result or an input in the way is refused early. */
  private static Output output(Study study, List<Path> given) throws InputException {
    List<String> names = new ArrayList<>(List.of(Workspace.TEMPLATE));
    for (Subject subject : study.subjects()) {
      names.add(Workspace.IMAGES + subject.name() + "/" + ResultFolder.SUMMARY);
    }
    List<Path> inputs = new ArrayList<>(study.inputs());
    given.stream().filter(ImageSets::isTable).forEach(inputs::add);
    return Output.folder(study.output(), names, inputs, study.context());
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
