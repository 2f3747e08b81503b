package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.isophase.api.format.InputException;
import org.isophase.image.Interpolation;
import org.isophase.jobs.ApplyJob;
import org.isophase.jobs.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isophase apply}. */
@Command(
    name = "apply",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Take an image of the moving side to the fixed side.")
final class ApplyCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "TRANSFORM",
      description = "A transform file, or a result folder, which also supplies the grid.")
  private Path transform = Path.of("");

  @Parameters(index = "1", paramLabel = "INPUT", description = "What to transform.")
  private Path input = Path.of("");

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The output; its ending chooses the format.")
  private Path output = Path.of("");

  @Option(
      names = "--like",
      paramLabel = "IMAGE",
      description =
          "Give the output this image's grid (default: the result folder's, or the input's own).")
  private @Nullable Path like;

  @Option(names = "--inverse", description = "Go from the fixed side to the moving side.")
  private boolean inverse;

  @Option(
      names = "--labels",
      description = "The input holds labels: copy values, never blend them.")
  private boolean labels;

  @Option(
      names = "--fill",
      paramLabel = "VALUE",
      description = "The value outside the input (default: 0, or air in CT).")
  private @Nullable Double fill;

  @Option(
      names = "--interpolation",
      paramLabel = "KIND",
      description = "One of ${COMPLETION-CANDIDATES} (default: linear).")
  private @Nullable Interpolation interpolation;

  @Override
  public int run(Session session, Terminal terminal, boolean force) throws InputException {
    Interpolation chosen =
        interpolation instanceof Interpolation named
            ? named
            : labels ? Interpolation.NEAREST : Interpolation.LINEAR;
    if (labels && chosen != Interpolation.NEAREST) {
      throw new InputException(
          "--interpolation " + chosen,
          "it would blend labels",
          "leave it out, or leave out --labels");
    }
    Double given = fill;
    OptionalDouble outside =
        given != null
            ? OptionalDouble.of(given)
            : labels ? OptionalDouble.of(0) : OptionalDouble.empty();
    new ApplyJob(transform, input, output, Optional.ofNullable(like), inverse, chosen, outside)
        .run(force, session);
    terminal.summarise(
        "wrote",
        output + (inverse ? " (fixed side to moving side)" : " (moving side to fixed side)"));
    return Status.DONE;
  }
}
