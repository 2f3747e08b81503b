package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Methods;
import org.isophase.jobs.RegisterJob;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.Registration;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isophase register}. */
@Command(
    name = "register",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Align MOVING to FIXED and write a result folder.")
final class RegisterCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "FIXED", description = "The image that stays where it is.")
  private Path fixed = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "MOVING",
      description = "The image that is brought onto it.")
  private Path moving = Path.of("");

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The result folder.")
  private Path output = Path.of("");

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "One of ${COMPLETION-CANDIDATES} (default: the method's own).")
  private @Nullable Model model;

  @Option(
      names = "--method",
      split = ",",
      paramLabel = "ID",
      description =
          "The methods to run, each from the result of the one before (default: "
              + Methods.DEFAULT
              + ").")
  private List<String> methods = List.of(Methods.DEFAULT);

  @Option(
      names = "--set",
      paramLabel = "ID.KEY=VALUE",
      description = "Set a parameter; 'isophase methods' lists them.")
  private List<String> settings = List.of();

  @Option(
      names = "--initial",
      paramLabel = "TRANSFORM",
      description = "Start from this transform file or result folder.")
  private @Nullable Path initial;

  @Option(
      names = "--fixed-mask",
      paramLabel = "FILE",
      description = "Use FIXED only where this image is not zero.")
  private @Nullable Path fixedMask;

  @Option(
      names = "--moving-mask",
      paramLabel = "FILE",
      description = "Use MOVING only where this image is not zero.")
  private @Nullable Path movingMask;

  @Option(
      names = "--interpolation",
      paramLabel = "KIND",
      description = "For the registered image: ${COMPLETION-CANDIDATES} (default: linear).")
  private Interpolation interpolation = Interpolation.LINEAR;

  @Override
  public int run(Session session, Terminal terminal, boolean force) throws InputException {
    var options =
        new RegisterOptions(
            fixed,
            moving,
            Optional.ofNullable(model),
            methods,
            settings,
            Optional.ofNullable(initial),
            Optional.ofNullable(fixedMask),
            Optional.ofNullable(movingMask),
            interpolation);
    Registration registration = RegisterJob.run(options, output, force, session);
    terminal.summarise("motion", registration.motion().describe(registration.unit()));
    return conclude(registration, output, terminal);
  }

  /** Prints the verdict and where the result is, and returns the status. */
  static int conclude(Registration registration, Path folder, Terminal terminal) {
    terminal.summarise("verdict", registration.verdict().word());
    registration.verdict().reasons().forEach(reason -> terminal.summarise("reason", reason));
    terminal.summarise("report", folder.resolve(ResultFolder.REPORT).toString());
    return Status.of(registration);
  }
}
