package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Methods;
import org.isophase.jobs.RegisterJob;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.Registration;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;

/** {@code isophase register}. */
final class RegisterCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("register", "Align MOVING to FIXED and write a result folder.")
        .operand("FIXED", "The image that stays where it is.")
        .operand("MOVING", "The image that is brought onto it.")
        .option("o|output", "DIR", "The result folder (required).")
        .option(
            "model",
            "MODEL",
            "One of translation, rigid, similarity, affine, deformable (default: the method's own,"
                + " which is rigid for auto).")
        .option(
            "method",
            "ID[,ID...]",
            "The methods to run, each from the result of the one before (default: auto).")
        .option("set", "ID.KEY=VALUE", "Set a parameter; 'isophase methods' lists them.")
        .option("initial", "TRANSFORM", "Start from this transform file or result folder.")
        .option("fixed-mask", "FILE", "Use FIXED only where this image is not zero.")
        .option("moving-mask", "FILE", "Use MOVING only where this image is not zero.")
        .option(
            "interpolation",
            "KIND",
            "For the registered image: nearest, linear (the default), cubic or fourier.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    List<String> methods =
        arguments.has("method")
            ? List.of(String.join(",", arguments.all("method")).split(","))
            : List.of(Methods.DEFAULT);
    var options =
        new RegisterOptions(
            arguments.operand(0),
            arguments.operand(1),
            arguments.choice("model", List.of(Model.values())),
            methods,
            arguments.all("set"),
            arguments.path("initial"),
            arguments.path("fixed-mask"),
            arguments.path("moving-mask"),
            arguments
                .choice("interpolation", List.of(Interpolation.values()))
                .orElse(Interpolation.LINEAR));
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
    return conclude(registration, output, terminal);
  }

  /** Prints the verdict and where the report is, and returns the status. */
  static int conclude(Registration registration, Path folder, Terminal terminal) {
    terminal.summarise("verdict", registration.verdict().word());
    registration.verdict().reasons().forEach(reason -> terminal.summarise("reason", reason));
    terminal.summarise("report", folder.resolve(ResultFolder.REPORT).toString());
    return Status.of(registration);
  }
}
