package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.jobs.Methods;
import org.isophase.jobs.PointFiles;
import org.isophase.jobs.RegisterJob;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.Registration;
import org.isophase.jobs.Session;

/** {@code isophase register}. */
final class RegisterCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("register", "Align MOVING to FIXED and write a result folder.")
        .operand("FIXED", "The image that stays where it is.")
        .operand("MOVING", "The image that is brought onto it.")
        .option("o|output", "DIR", "The result folder (required).")
        .withProcedure("the method's own, which is rigid for auto", Methods.DEFAULT)
        .option("initial", "TRANSFORM", "Start from this transform file or result folder.")
        .option(
            "fixed-points",
            "FILE",
            "Start from landmarks: these in FIXED, paired in their order with --moving-points.")
        .option("moving-points", "FILE", "Their partners in MOVING.")
        .option(
            "check-fixed",
            "FILE",
            "Report the error on landmarks that take no part: these in FIXED, paired with"
                + " --check-moving.")
        .option("check-moving", "FILE", "Their partners in MOVING.")
        .option("fixed-mask", "FILE", "Use FIXED only where this image is not zero.")
        .option("moving-mask", "FILE", "Use MOVING only where this image is not zero.")
        .option(
            "interpolation",
            "KIND",
            "For the registered image: nearest, linear (the default), cubic or fourier.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {

    var options =
        new RegisterOptions(
            arguments.operand(0),
            arguments.operand(1),
            arguments.procedure(Methods.DEFAULT),
            arguments.path("initial"),
            arguments.path("fixed-mask"),
            arguments.path("moving-mask"),
            arguments.interpolation(),
            pointFiles(arguments, "fixed-points", "moving-points"),
            pointFiles(arguments, "check-fixed", "check-moving"));
    if (options.initial().isPresent() && options.landmarks().isPresent()) {
      throw new InputException(
          "--initial", "the landmarks give a start too", "leave out one of them");
    }
    Path output = arguments.requiredPath("output");
    Registration registration = RegisterJob.run(options, output, arguments.has("force"), session);
    terminal.summarise("motion", registration.motion().describe(registration.unit()));
    registration
        .deformation()
        .ifPresent(
            deformation ->
                terminal.summarise(
                    "deformation",
                    String.format(
                        Locale.ROOT,
                        "least Jacobian %.3f, inverse off by %.3f %s on average",
                        deformation.leastJacobian(),
                        deformation.meanResidual(),
                        registration.unit())));
    registration
        .landmarkError()
        .ifPresent(error -> terminal.summarise("landmarks", error.describe(registration.unit())));
    return terminal.conclude(registration.verdict(), output);
  }

  private static Optional<PointFiles> pointFiles(Arguments arguments, String fixed, String moving)
      throws InputException {
    return arguments.has(fixed) || arguments.has(moving)
        ? Optional.of(new PointFiles(arguments.requiredPath(fixed), arguments.requiredPath(moving)))
        : Optional.empty();
  }
}
