package org.isophase.job.apply.internal;

import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/**
 * Writes a file in another format. It shares the reading and inverting of transforms with applying.
 */
@Component(name = "org.isophase.job.convert", property = "service.ranking:Integer=70")
public final class ConvertJob implements Job {
  private static final Option<Path> INPUT =
      Option.input(
              "input",
              "INPUT",
              "An image, a DICOM folder, a transform, a result folder, points or a surface.")
          .operand();
  private static final Option<Path> OUTPUT =
      Option.outputFile(
              "OUTPUT",
              "Its ending chooses the format. A transform written as an image is a displacement"
                  + " field.")
          .operand();
  private static final Option<String> TO =
      Option.text(
          "to",
          "FORMAT",
          "The format, whatever the ending. For transforms: itk, ants, hdf5, elastix, fsl, fnirt,"
              + " niftyreg, lta, ras or dicom.");

  private static final Option<Path> FIXED =
      Option.input(
          "fixed",
          "IMAGE",
          "The fixed image, for formats that need its grid, and for points that are voxel"
              + " indices.");
  private static final Option<Path> MOVING =
      Option.input("moving", "IMAGE", "The moving image, for FSL, FreeSurfer and DICOM.");
  private static final Option<Boolean> INVERSE =
      Option.flag("inverse", "Write the transform that undoes the input.");

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "convert",
              "Convert a file",
              "Write an image, a transform or points in another format.")
          .with(
              INPUT,
              OUTPUT,
              TO,
              SharedOptions.FROM,
              FIXED,
              MOVING,
              INVERSE,
              SharedOptions.UNITS,
              SharedOptions.TRANSFORM_UNITS,
              SharedOptions.MIX_PATIENTS,
              Options.POSITION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    var conversion =
        new Conversion(
            arguments.get(INPUT),
            arguments.get(OUTPUT),
            arguments.find(SharedOptions.FROM),
            arguments.find(TO),
            arguments.find(FIXED),
            arguments.find(MOVING),
            arguments.isOn(INVERSE),
            arguments.find(Options.POSITION),
            arguments.find(SharedOptions.UNITS),
            SharedOptions.transformInPixels(arguments),
            arguments.isOn(SharedOptions.MIX_PATIENTS));
    return Outcome.DONE.withFact(
        "Wrote", conversion.output() + " (" + conversion.run(context) + ")");
  }
}
