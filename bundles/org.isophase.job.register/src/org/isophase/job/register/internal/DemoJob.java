package org.isophase.job.register.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.Motion;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.Registration;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** Moves a sample scan by a known amount, and registers it back; or makes a tutorial's data. */
@Component(name = "org.isophase.job.demo", property = "service.ranking:Integer=100")
public final class DemoJob implements Job {
  private static final Option<Data> DATA =
      Option.choice(
              "data",
              "DATA",
              List.of(Data.values()),
              "pair (the default) registers the head and its turned copy. brains, visits, epi,"
                  + " chest, movie, tiles and stains write the data of the tutorials.")
          .operand()
          .optional();
  private static final Option<Path> OUTPUT =
      Option.outputFolder("Where the scans and the result go (default: a new temporary folder).");
  private static final Option<Boolean> SCANS_ONLY =
      Option.flag("scans-only", "Write the two scans, and do not register them.");
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "demo",
              "Register a sample",
              "Turn and move a real head scan by a known amount, and register it back.")
          .with(DATA, OUTPUT, SCANS_ONLY);
  private static final String FIXED = "fixed.nii.gz";
  private static final String MOVING = "moving.nii.gz";
  private static final double[] SHIFT = {12.3, -7.6, 5.1};
  private static final double[] TURN =
      Vectors.times(Vectors.unit(new double[] {1, -2, 2}), Math.toRadians(130));

  private enum Data {
    PAIR,
    BRAINS,
    VISITS,
    EPI,
    CHEST,
    MOVIE,
    TILES,
    STAINS
  }

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    Path folder =
        arguments
            .find(OUTPUT)
            .orElse(
                Path.of(
                    System.getProperty("java.io.tmpdir", ""),
                    "isophase-demo-" + Long.toString(System.nanoTime(), 36)));
    return switch (arguments.find(DATA).orElse(Data.PAIR)) {
      case PAIR -> pair(folder, arguments.isOn(SCANS_ONLY), context);
      case BRAINS -> write(new BrainSample(), folder, context);
      case EPI -> write(new EchoPlanarSample(), folder, context);
      case VISITS -> write(new VisitsSample(), folder, context);
      case CHEST -> write(new ChestSample(), folder, context);
      case MOVIE -> write(new MovieSample(), folder, context);
      case STAINS -> write(new StainSample(), folder, context);
      case TILES -> write(new TileSample(), folder, context);
    };
  }

  private static Outcome write(Sample sample, Path folder, JobContext context)
      throws InputException {
    try (Output output = Output.files(folder, sample.names, List.of(Colin.file()), context)) {
      sample.write(output, context);
      output.commit();
    }
    return Outcome.DONE
        .withFact("Data", sample.subject)
        .withFact("Folder", folder.toString())
        .withFact("Truth", folder.resolve(Sample.TRUTH).toString());
  }

  private static Outcome pair(Path folder, boolean scansOnly, JobContext context)
      throws InputException {
    Outcome outcome =
        Outcome.DONE.withFact("Scan", "Colin 27 head, T1 MRI at 2 mm " + Colin.CREDIT);
    if (scansOnly) {
      try (Output output =
          Output.files(folder, List.of(FIXED, MOVING), List.of(Colin.file()), context)) {
        stage(output, context);
        output.commit();
      }
      return outcome
          .withFact("Fixed", folder.resolve(FIXED).toString())
          .withFact("Moving", folder.resolve(MOVING).toString());
    }
    try (Output output =
        Output.folder(folder, List.of(FIXED, MOVING), List.of(Colin.file()), context)) {
      List<Path> scans = stage(output, context);
      Registration registration =
          Registration.of(PairFiles.of(scans.get(0), scans.get(1), Procedure.DEFAULT), context);
      registration.write(output, context);
      output.commit();
      Alignment found = registration.alignment();
      Grid grid = registration.fixed().image().grid();
      AffineTransform truth = truth(grid);
      double error =
          grid.corners().stream()
              .mapToDouble(x -> Vectors.distance(truth.apply(x), found.fixedToMoving().apply(x)))
              .average()
              .orElseThrow();
      return outcome
          .withFact("Truth", Motion.of(truth, grid.centre()).describe("mm"))
          .withFact("Estimate", found.motion().describe("mm"))
          .withFact("Error", String.format(Locale.ROOT, "%.4f mm", error))
          .withVerdict(found.verdict())
          .withFolder(folder);
    }
  }

  private static AffineTransform truth(Grid grid) {
    return Rotations.of(TURN).taking(grid.centre(), Vectors.plus(grid.centre(), SHIFT));
  }

  private static List<Path> stage(Output output, JobContext context) throws InputException {
    Workers workers = context.workers();
    ScalarImage head = Colin.head(context);
    ScalarImage moved =
        new Resampler(head.grid(), truth(head.grid()).inverse(), Interpolation.CUBIC)
            .resample(head, 0, workers);
    return List.of(
        output.write(FIXED, Colin.scanned(head, 1, workers)),
        output.write(MOVING, Colin.scanned(moved, 2, workers)));
  }
}
