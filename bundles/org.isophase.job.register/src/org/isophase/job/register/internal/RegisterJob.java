package org.isophase.job.register.internal;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.PairJob;
import org.isophase.results.PairOptions;
import org.isophase.results.Registration;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Registers two files, and writes the result folder. */
@Component(
    name = "org.isophase.job.register",
    service = Job.class,
    property = "service.ranking:Integer=90")
public final class RegisterJob implements PairJob {
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "register",
              "Register two files",
              "Align one image to another and write a result folder.")
          .with(PairOptions.FIXED, PairOptions.MOVING, Options.RESULT_FOLDER)
          .with(Options.procedure())
          .with(PairOptions.FURTHER)
          .with(Options.INTERPOLATION, Options.ZARR_VERSION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    PairFiles files = files(arguments);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<Path> inputs = context.formats().knownParts(files.paths());
    try (Output output = Output.folder(folder, List.of(), inputs, context.writing(arguments))) {
      Registration registration = Registration.of(files, context);
      registration.write(output, context);
      output.commit();
      return Outcome.DONE
          .withFacts(registration.facts())
          .withVerdict(registration.alignment().verdict())
          .withFolder(folder);
    }
  }

  @Override
  public PairFiles files(Arguments arguments) throws InputException {
    return PairOptions.files(arguments, Options.procedure(arguments, Procedure.DEFAULT));
  }
}
