package org.example.difference;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.results.Output;
import org.isophase.results.Summary;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** Aligns a later scan to an earlier one, and writes what has changed between them. */
@Component
public final class DifferenceJob implements Job {
  private static final String IMAGE = "difference.nii.gz";
  private static final Option<Path> BEFORE =
      Option.input("before", "BEFORE", "The earlier scan.").operand();
  private static final Option<Path> AFTER =
      Option.input("after", "AFTER", "The later scan, in the same contrast.").operand();
  private static final Option<Boolean> ABSOLUTE =
      Option.flag("absolute", "Drop the sign of the change.");

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "difference",
              "Subtract two scans",
              "Align a later scan to an earlier one, and subtract them.")
          .with(BEFORE, AFTER, Options.RESULT_FOLDER, ABSOLUTE)
          .with(Options.procedure());

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<Path> inputs =
        context.formats().knownParts(List.of(arguments.get(BEFORE), arguments.get(AFTER)));
    // Opened first, so that a folder that cannot be written is refused before the work.
    try (Output output = Output.folder(folder, List.of(IMAGE), inputs, context)) {
      Image before = context.read(arguments.get(BEFORE)).image();
      Image after = context.read(arguments.get(AFTER)).image();
      Task task = Task.of(before, after).procedure(Options.procedure(arguments, Procedure.DEFAULT));
      Alignment found = context.engine().register(task, context.monitor());

      Workers workers = context.workers();
      float[] earlier = before.brightness(0, workers).values();
      float[] change =
          found.registered(Interpolation.CUBIC, workers).brightness(0, workers).values();
      boolean absolute = arguments.isOn(ABSOLUTE);
      for (int i = 0; i < change.length; i++) {
        change[i] = absolute ? Math.abs(change[i] - earlier[i]) : change[i] - earlier[i];
      }
      ScalarImage difference = new ScalarImage(before.grid(), change);

      Verdict verdict = found.verdict();
      output.write(
          IMAGE,
          Image.of(difference, PixelType.FLOAT32, workers).withPhysical(before.isPhysical()));
      var exhibit =
          new Report.Exhibit(
              "After less before",
              Scan.of(difference, workers),
              AffineTransform.identity(before.grid().dimension()));
      output.writeReport(
          new Report("What has changed")
              .verdict(verdict.word(), verdict.reasons(context.wording()), context.warnings())
              .gallery("The difference", before.grid(), List.of(exhibit), workers));
      output.commit(
          Summary.of(DESCRIPTION.id(), verdict, context)
              .put("fixedToMoving", found.linear().rows()));
      return Outcome.DONE
          .withFact("Motion", found.motion().describe(ImageFile.unitOf(before)))
          .withVerdict(verdict)
          .withFolder(folder)
          .withImage(folder.resolve(IMAGE));
    }
  }
}
