package org.isophase.job.evaluate.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.report.ColourTable;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Summary;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Measures a transform, whichever tool found it. It passes no verdict. */
@Component(name = "org.isophase.job.evaluate", property = "service.ranking:Integer=75")
public final class EvaluateJob implements Job {
  static final Option<Path> TRANSFORM =
      Option.input("transform", "TRANSFORM", "A result folder, or any tool's transform or field.")
          .operand();
  static final Option<Path> LABELS =
      Option.input(
          "labels", "FIXED MOVING", "Two label maps, for overlap, surface distances and volumes.");
  static final Option<Path> POINTS =
      Option.input("points", "FIXED MOVING", "Two files of the same landmarks in the same order.");
  static final Option<Path> REGIONS =
      Option.input("regions", "LABELS", "A label map of the fixed image, for changes of volume.");
  static final Option<Path> INVERSE =
      Option.input(
          "inverse-transform",
          "TRANSFORM",
          "The tool's own inverse, for the way there and back (default: the result folder's).");
  static final Option<Path> FIXED =
      Option.input(
          "fixed",
          "IMAGE",
          "The fixed image: the report's background, and the grid of a transform that has none.");
  static final Option<Path> MOVING =
      Option.input("moving", "IMAGE", "The moving image, for a FLIRT matrix or voxel indices.");
  private static final Option<Path> NAMES =
      Option.input("names", "TABLE", "The labels' names and colours, from ITK-SNAP or FreeSurfer.");

  private static final String LABEL_TABLE = "labels.csv";
  private static final String POINT_TABLE = "landmarks.csv";
  private static final String JACOBIAN = "jacobian.nii.gz";

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "evaluate",
              "Measure a transform",
              "Measure a transform of any origin: overlap of labels, landmark errors, changes of"
                  + " volume and folds.")
          .with(
              TRANSFORM,
              LABELS,
              POINTS,
              REGIONS,
              INVERSE,
              FIXED,
              MOVING,
              NAMES,
              Options.RESULT_FOLDER);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Path transform = arguments.get(TRANSFORM);
    List<Path> inputs = new ArrayList<>(List.of(ResultFolder.transformFile(transform)));
    ResultFolder.inverseFile(transform).ifPresent(inputs::add);
    arguments.find(INVERSE).map(ResultFolder::transformFile).ifPresent(inputs::add);
    for (Option<Path> option : List.of(LABELS, POINTS, REGIONS, FIXED, MOVING, NAMES)) {
      inputs.addAll(arguments.all(option));
    }
    Path folder = arguments.get(Options.RESULT_FOLDER);
    try (Output output =
        Output.folder(folder, List.of(), context.formats().knownParts(inputs), context)) {
      ColourTable names =
          arguments.has(NAMES)
              ? ColourTable.read(arguments.get(NAMES), context.formatContext())
              : ColourTable.NONE;
      Measurements found = new Evaluator(arguments, context).run();
      var summary = new EvaluationSummary(found, names);
      context.monitor().progress(0.8, "writing");
      if (!found.labels().isEmpty() || !found.regions().isEmpty()) {
        output.write(LABEL_TABLE, summary::writeLabels);
      }
      if (found.landmarks().isPresent()) {
        output.write(POINT_TABLE, summary::writeLandmarks);
      }
      if (found.folding().isPresent()) {
        output.write(
            JACOBIAN,
            Image.of(found.folding().get().map(), PixelType.FLOAT32, context.workers())
                .withPhysical(found.unit().equals("mm")));
      }
      String title = "The evaluation of " + transform.toAbsolutePath().normalize().getFileName();
      output.writeReport(new EvaluationPage(found, summary, names).page(title, context));
      output.commit(
          Summary.of("evaluate", context)
              .putAll(summary.json())
              .put("inputs", inputs(arguments, context)));
      return Outcome.DONE.withFacts(summary.facts()).withFolder(folder);
    }
  }

  private static Json inputs(Arguments arguments, JobContext context) throws InputException {
    Json json =
        new Json()
            .put("transform", input(ResultFolder.transformFile(arguments.get(TRANSFORM)), context));
    if (arguments.has(LABELS)) {
      json.put("fixedLabels", input(arguments.all(LABELS).getFirst(), context))
          .put("movingLabels", input(arguments.all(LABELS).getLast(), context));
    }
    if (arguments.has(POINTS)) {
      json.put("fixedPoints", input(arguments.all(POINTS).getFirst(), context))
          .put("movingPoints", input(arguments.all(POINTS).getLast(), context));
    }
    return arguments.has(REGIONS)
        ? json.put("regions", input(arguments.get(REGIONS), context))
        : json;
  }

  private static Json input(Path file, JobContext context) throws InputException {
    return Summary.input(file, context);
  }
}
