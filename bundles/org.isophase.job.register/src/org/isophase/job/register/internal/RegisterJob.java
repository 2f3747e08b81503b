package org.isophase.job.register.internal;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.PairJob;
import org.isophase.results.Registration;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Registers two files, and writes the result folder. */
@Component(
    name = "org.isophase.job.register",
    service = Job.class,
    property = "service.ranking:Integer=90")
public final class RegisterJob implements PairJob {
  private static final Option<Path> FIXED =
      Option.input("fixed", "FIXED", "The image that stays where it is.").operand();
  private static final Option<Path> MOVING =
      Option.input("moving", "MOVING", "The image that is brought onto it.").operand();
  private static final Option<Path> INITIAL =
      Option.input("initial", "TRANSFORM", "Start from this transform file or result folder.");
  private static final Option<Path> FIXED_POINTS =
      Option.input(
          "fixed-points",
          "FILE",
          "Start from landmarks: these in the fixed image, paired in their order with the moving"
              + " points.");
  private static final Option<Path> MOVING_POINTS =
      Option.input("moving-points", "FILE", "Their partners in the moving image.");
  private static final Option<Path> CHECK_FIXED =
      Option.input(
          "check-fixed",
          "FILE",
          "Report the error on landmarks that take no part: these in the fixed image.");
  private static final Option<Path> CHECK_MOVING =
      Option.input("check-moving", "FILE", "Their partners in the moving image.");
  private static final Option<Path> FIXED_MASK =
      Option.input("fixed-mask", "FILE", "Use the fixed image only where this one is not zero.");
  private static final Option<Path> MOVING_MASK =
      Option.input("moving-mask", "FILE", "Use the moving image only where this one is not zero.");

  private static final Option<Integer> CHANNEL =
      Option.integer(
          "channel",
          0,
          Integer.MAX_VALUE,
          "Register by this channel of both images, counted from 0 (default: their brightness, or"
              + " the channels that they turn out to share).");
  private static final Option<Integer> FIXED_CHANNEL =
      Option.integer("fixed-channel", 0, Integer.MAX_VALUE, "The same for the fixed image alone.");
  private static final Option<Integer> MOVING_CHANNEL =
      Option.integer(
          "moving-channel", 0, Integer.MAX_VALUE, "The same for the moving image alone.");
  private static final Option<Integer> FIXED_POSITION =
      Option.integer(
          "fixed-position",
          0,
          Integer.MAX_VALUE,
          "Of a fixed file with several stage positions, echoes or other images, read this one,"
              + " counted from 0.");
  private static final Option<Integer> MOVING_POSITION =
      Option.integer("moving-position", 0, Integer.MAX_VALUE, "The same for the moving file.");
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "register",
              "Register two files",
              "Align one image to another and write a result folder.")
          .with(FIXED, MOVING, Options.RESULT_FOLDER)
          .with(Options.procedure())
          .with(
              INITIAL,
              FIXED_POINTS,
              MOVING_POINTS,
              CHECK_FIXED,
              CHECK_MOVING,
              FIXED_MASK,
              MOVING_MASK,
              CHANNEL,
              FIXED_CHANNEL,
              MOVING_CHANNEL,
              FIXED_POSITION,
              MOVING_POSITION,
              Options.INTERPOLATION,
              Options.ZARR_VERSION);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    PairFiles files = files(arguments);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<Path> inputs = context.formats().knownParts(List.copyOf(files.inputs().values()));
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
    checkPaired(arguments, FIXED_POINTS, MOVING_POINTS);
    checkPaired(arguments, CHECK_FIXED, CHECK_MOVING);
    if (arguments.has(INITIAL) && arguments.has(FIXED_POINTS)) {
      throw new InputException(
          OptionValue.of(INITIAL.key()),
          "the landmarks give a start too",
          Remedy.of("leave out one of them"));
    }
    PairFiles files =
        PairFiles.of(
                arguments.get(FIXED),
                arguments.get(MOVING),
                Options.procedure(arguments, Procedure.DEFAULT))
            .withChannel(
                PairFiles.Role.FIXED,
                arguments.find(FIXED_CHANNEL).or(() -> arguments.find(CHANNEL)))
            .withChannel(
                PairFiles.Role.MOVING,
                arguments.find(MOVING_CHANNEL).or(() -> arguments.find(CHANNEL)))
            .atPosition(PairFiles.Role.FIXED, arguments.find(FIXED_POSITION))
            .atPosition(PairFiles.Role.MOVING, arguments.find(MOVING_POSITION))
            .with(PairFiles.Role.FIXED_MASK, arguments.find(FIXED_MASK))
            .with(PairFiles.Role.MOVING_MASK, arguments.find(MOVING_MASK))
            .with(PairFiles.Role.INITIAL, arguments.find(INITIAL))
            .with(PairFiles.Role.FIXED_POINTS, arguments.find(FIXED_POINTS))
            .with(PairFiles.Role.MOVING_POINTS, arguments.find(MOVING_POINTS))
            .with(PairFiles.Role.FIXED_CHECK_POINTS, arguments.find(CHECK_FIXED))
            .with(PairFiles.Role.MOVING_CHECK_POINTS, arguments.find(CHECK_MOVING));
    return arguments.find(Options.INTERPOLATION).map(files::with).orElse(files);
  }

  private static void checkPaired(Arguments arguments, Option<Path> one, Option<Path> other)
      throws InputException {
    if (arguments.has(one) != arguments.has(other)) {
      throw new InputException(
          OptionValue.of((arguments.has(one) ? other : one).key()),
          "it is required",
          Remedy.of("give the landmarks of both images"));
    }
  }
}
