package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Session;
import org.isophase.jobs.StabilizeJob;

/** {@code isophase stabilize}. */
final class StabilizeCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("stabilize", "Take the motion or the drift out of a series.")
        .operand("SERIES", "One file, a DICOM folder, or a folder with a file for each frame.")
        .option("o|output", "DIR", "The result folder (required).")
        .option(
            "reference",
            "FRAME",
            "One of first (the default), middle, previous, or a frame's number from 0.")
        .option(
            "channel",
            "N",
            "Estimate on this channel, counted from 0 (default: the first, or the brightness of a"
                + " colour).")
        .withProcedure("the method's own, which is rigid for auto", Methods.DEFAULT)
        .option("interpolation", "KIND", "One of nearest, linear (the default), cubic, fourier.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    Optional<String> channel = arguments.text("channel");
    if (!channel.orElse("0").matches("\\d{1,9}")) {
      throw arguments.refusal("channel", "give a whole number from 0");
    }
    Path output = arguments.requiredPath("output");
    var job =
        new StabilizeJob(
            arguments.operand(0),
            arguments.procedure(Methods.DEFAULT),
            arguments.text("reference").orElse("first"),
            channel.stream().mapToInt(Integer::parseInt).findFirst(),
            arguments.interpolation());
    return terminal.conclude(job.run(output, arguments.has("force"), session), output);
  }
}
