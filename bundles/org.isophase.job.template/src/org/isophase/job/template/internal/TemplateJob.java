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
import org.isophase.image.PixelType;
import org.isophase.image.metadata.Meaning;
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

  private static final Procedure DEFAULTS = Procedure.DEFAULT.withModel(Model.DEFORMABLE);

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
        Subject.of(arguments.all(IMAGES), folder.resolve(WorkFolder.TEMPLATE), context);
    var study = new Study(subjects, procedure, plan, folder, context);
    if (arguments.has(Shard.OPTION)) {
      WorkFolder.Order order =
          WorkFolder.order(folder)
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
    List<Extent> extents = Extent.survey(subjects, plan, context);
    try (WorkFolder work = WorkFolder.open(folder, stamp(study, extents))) {
      Rounds.Dispatch dispatch = dispatch(study, work, arguments);
      Rounds.History history =
          new Rounds(study, extents, work, dispatch).run(context.monitor().part(0, ROUNDS));
      Draft last = history.rounds().getLast().made();
      Extent seed = extents.get(history.seed().index());
      Image template =
          Image.of(
                  Foreground.of(last.image()).filled(),
                  seed.labels() ? PixelType.INT32 : PixelType.FLOAT32,
                  context.workers())
              .withPhysical(seed.physical())
              .withMeaning(seed.labels() ? Meaning.LABELS : Meaning.INTENSITIES);
      Path unfinished = WorkFolder.unfinished(folder);
      try (Output draft =
          Output.files(
              unfinished, List.of(WorkFolder.TEMPLATE), List.of(), context.replacing(true))) {
        draft.write(WorkFolder.TEMPLATE, template);
        draft.commit();
      }
      dispatch.run(new WorkFolder.Order(last, true), context.monitor().part(ROUNDS, 1), "writing");
      List<Fit> fits = new ArrayList<>();
      for (Subject subject : subjects) {
        fits.add(RoundFiles.read(last.published(subject), Fit.class));
      }
      var summary = new TemplateSummary(study, history, fits, template);
      try (Output output = output(study, given)) {
        output.writeReport(summary.page());
        Json json = summary.json();
        output.adopt(WorkFolder.TEMPLATE, unfinished.resolve(WorkFolder.TEMPLATE));
        output.adopt("images", unfinished.resolve(WorkFolder.IMAGES));
        output.commit(json);
      }
      work.discard();
      return Outcome.DONE
          .withFacts(summary.facts())
          .withVerdict(summary.verdict())
          .withFolder(folder)
          .withImage(folder.resolve(WorkFolder.TEMPLATE));
    }
  }

  private static Rounds.Dispatch dispatch(Study study, WorkFolder work, Arguments arguments) {
    JobContext context = study.context();
    if (!arguments.has(Shard.SPARK)) {
      return (order, monitor, activity) -> study.carryOut(order, Shard.WHOLE, monitor, activity);
    }
    return (order, monitor, _) -> {
      if (study.pending(order).isEmpty()) {
        return;
      }
      work.give(order);
      String complaint =
          context
              .cluster()
              .run(DESCRIPTION, arguments, study.subjects().size(), context.withMonitor(monitor));
      if (!study.pending(order).isEmpty()) {
        throw Shard.undone("images", complaint, arguments);
      }
    };
  }

  /** Opened before the work too, so that a result or an input in the way is refused early. */
  private static Output output(Study study, List<Path> given) throws InputException {
    List<String> names = new ArrayList<>(List.of(WorkFolder.TEMPLATE));
    for (Subject subject : study.subjects()) {
      names.add(WorkFolder.IMAGES + subject.name() + "/" + ResultFolder.SUMMARY);
    }
    List<Path> inputs = new ArrayList<>(study.inputs());
    given.stream().filter(ImageSets::isTable).forEach(inputs::add);
    return Output.folder(study.output(), names, inputs, study.context());
  }

  /**
   * Differs between any two requests that may give different templates, or keep their work
   * differently.
   */
  private static String stamp(Study study, List<Extent> extents) {
    Procedure procedure = study.procedure();
    return Checksum.of(
        Engine.version()
            + RoundFiles.FORM
            + procedure.model()
            + procedure.methods()
            + procedure.settings()
            + study.subjects().stream().map(Subject::name).toList()
            + extents.stream().map(Extent::checksum).toList());
  }
}
