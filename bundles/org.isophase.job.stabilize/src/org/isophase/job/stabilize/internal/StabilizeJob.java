package org.isophase.job.stabilize.internal;

import java.nio.file.Path;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.image.Interpolation;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Takes the motion or the drift out of a series. */
@Component(name = "org.isophase.job.stabilize", property = "service.ranking:Integer=60")
public final class StabilizeJob implements Job {
  private static final Option<Path> SERIES =
      Option.input(
              "series",
              "SERIES",
              "One file, a DICOM folder, or a folder with a file for each frame.")
          .operand();
  private static final Option<String> REFERENCE =
      Option.text(
              "reference",
              "FRAME",
              "One of first, middle, mean, previous, or a frame's number from 0. The default, auto,"
                  + " is the first frame that shows something, or the mean where that is better.")
          .suggesting(
              Stabilization.AUTO, "first", "middle", Stabilization.MEAN, Stabilization.PREVIOUS);
  private static final Option<Boolean> WHOLE_PICTURE =
      Option.flag(
          "whole-picture",
          "Take everything in the frames for the specimen's, also what stands still while the rest"
              + " moves.");
  private static final Option<String> CHANNEL =
      Option.text(
          "channel",
          "N|NAME",
          "Estimate on this channel, by its name or its number from 0 (default: the first, or the"
              + " brightness of a colour).");

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "stabilize", "Stabilize a series", "Take the motion or the drift out of a series.")
          .with(SERIES, Options.RESULT_FOLDER, REFERENCE, CHANNEL, Options.POSITION, WHOLE_PICTURE)
          .with(Options.procedure())
          .with(Options.INTERPOLATION, Options.ZARR_VERSION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    return new Stabilization(
            arguments.get(SERIES),
            Options.procedure(arguments, Procedure.DEFAULT),
            arguments.find(REFERENCE).orElse(Stabilization.AUTO).strip().toLowerCase(Locale.ROOT),
            arguments.find(CHANNEL),
            arguments.find(Options.POSITION),
            arguments.isOn(WHOLE_PICTURE),
            arguments.find(Options.INTERPOLATION).orElse(Interpolation.LINEAR))
        .run(arguments.get(Options.RESULT_FOLDER), context.writing(arguments));
  }
}
