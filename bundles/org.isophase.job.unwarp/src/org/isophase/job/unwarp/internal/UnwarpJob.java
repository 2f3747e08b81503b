package org.isophase.job.unwarp.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.engine.Target;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.results.Json;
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

/** Undoes the distortion of an echo-planar scan, by an opposed scan or a measured field map. */
@Component(name = "org.isophase.job.unwarp", property = "service.ranking:Integer=55")
public final class UnwarpJob implements Job {
  private static final String FIELD_MAP = "fieldmap.nii.gz";
  private static final String UNWARPED = "unwarped.nii.gz";
  private static final String DISPLACEMENT = "displacement.nii.gz";
  private static final String INVERSE = "inverse-displacement.nii.gz";
  private static final String MODULATION = "modulation.nii.gz";

  private static final Option<Path> SCAN =
      Option.input("scan", "SCAN", "An echo-planar scan, or a series whose first frame is taken.")
          .operand();
  private static final Option<Path> OPPOSED =
      Option.input(
              "opposed", "OPPOSED", "A scan of the same contrast and the opposite phase encoding.")
          .operand()
          .optional();
  private static final Option<Path> MEASURED =
      Option.input("fieldmap", "HZ", "A measured field map in Hz, in place of the opposed scan.");
  private static final Option<String> DIRECTION =
      Option.choice(
          "direction",
          "AXIS",
          PhaseEncoding.DIRECTIONS,
          "The scan's direction of phase encoding; the opposed scan then has the opposite (default:"
              + " from the BIDS sidecars).");
  private static final Option<Double> READOUT =
      Option.number(
          "readout-time",
          "SECONDS",
          "The total readout time of both scans (default: from the BIDS sidecars).");
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "unwarp", "Unwarp an echo-planar scan", "Undo the distortion of an echo-planar scan.")
          .with(SCAN, OPPOSED, Options.RESULT_FOLDER, MEASURED, DIRECTION, READOUT);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Optional<Path> opposedFile = arguments.find(OPPOSED);
    if (opposedFile.isPresent() == arguments.find(MEASURED).isPresent()) {
      throw new InputException(
          arguments.get(SCAN),
          "its distortion needs one source, and has " + (opposedFile.isPresent() ? "two" : "none"),
          Remedy.of("give an opposed scan").or("a field map").with("fieldmap"));
    }
    Path source = opposedFile.or(() -> arguments.find(MEASURED)).orElseThrow();
    List<Path> images = List.of(arguments.get(SCAN), source);
    List<Path> inputs = new ArrayList<>(context.formats().knownParts(images));
    images.stream().map(Sidecar::beside).filter(Files::exists).forEach(inputs::add);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    try (Output output =
        Output.folder(
            folder,
            List.of(FIELD_MAP, UNWARPED, DISPLACEMENT, INVERSE, MODULATION),
            inputs,
            context)) {
      context.monitor().progress(0, "reading");
      var scan =
          EchoPlanarScan.read(
              images.getFirst(), arguments.find(DIRECTION), arguments.find(READOUT), context);
      Json own = input(scan.file(), context).putAll(scan.encoding().json());
      // As a transform, the result leads from the scan's own grid back to it.
      Json sources = new Json().put("fixed", own).put("moving", own);
      Correction correction;
      if (opposedFile.isPresent()) {
        var opposed =
            EchoPlanarScan.read(
                source,
                arguments.find(DIRECTION).map(_ -> scan.encoding().opposite()),
                arguments.find(READOUT),
                context);
        sources.put("opposed", input(opposed.file(), context).putAll(opposed.encoding().json()));
        correction = Correction.fromOpposed(scan, opposed, context);
      } else {
        ImageFile map = EchoPlanarScan.volume(source, context);
        sources.put("fieldmap", input(map, context));
        correction = Correction.fromFieldMap(scan, map, context);
      }
      return write(scan, correction, sources, output, context)
          .withFolder(folder)
          .withImage(folder.resolve(UNWARPED));
    }
  }

  private static Outcome write(
      EchoPlanarScan scan, Correction correction, Json sources, Output output, JobContext context)
      throws InputException {
    context.monitor().progress(0.9, "writing");
    Workers workers = context.workers();
    Shifts shifts = correction.shifts();
    Verdict verdict = correction.verdict();
    ScalarImage hertz = shifts.times(1 / scan.encoding().voxelsPerHertz()).image();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Encoding",
        scan.encoding().direction()
            + ", read out in "
            + Report.number(1000 * scan.encoding().readout())
            + " ms");
    facts.put(
        "Distortion",
        "99 % of the tissue within " + Report.number(scan.largeShift(shifts)) + " voxels");
    correction
        .motion()
        .ifPresent(
            motion ->
                facts.put(
                    "Motion",
                    Motion.of(motion, scan.values().centreOfMass()).describe(scan.file().unit())));
    List<Report.Exhibit> exhibits = new ArrayList<>(correction.exhibits());
    exhibits.add(Correction.exhibit("The field", hertz, workers));
    Target target = Target.like(scan.file().image());
    ForkJoin.run(
        workers,
        () -> output.write(INVERSE, shifts.field().inverse(workers), target),
        () -> output.write(DISPLACEMENT, shifts.field(), target),
        () -> output.write(FIELD_MAP, floats(hertz, 1, scan, workers)),
        () -> output.write(MODULATION, floats(shifts.jacobian(), 1, scan, workers)),
        () -> output.write(UNWARPED, floats(correction.unwarped(), scan.bright(), scan, workers)),
        () ->
            output.writeReport(
                context
                    .report(scan.file().path().getFileName() + ", unwarped", verdict, facts)
                    .gallery("Before and after", scan.grid(), exhibits, workers)
                    .check(verdict.evidence())));
    Json summary =
        Summary.of("unwarp", verdict, context).put("largeShift", scan.largeShift(shifts));
    correction.motion().ifPresent(motion -> summary.put("scanToOpposed", motion.rows()));
    output.commit(summary.put("inputs", sources));
    return Outcome.DONE.withFacts(facts).withVerdict(verdict);
  }

  private static Image floats(
      ScalarImage image, double unit, EchoPlanarScan scan, Workers workers) {
    return Image.of(image.map(value -> value * unit), PixelType.FLOAT32, workers)
        .withPhysical(scan.file().image().isPhysical());
  }

  private static Json input(ImageFile file, JobContext context) throws InputException {
    return Summary.input(file.path(), context).putAll(Summary.geometry(file.image()));
  }
}
