package org.isophase.cli.internal;

import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.jobs.FuseJob;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.Session;

/** {@code isophase fuse}. */
final class FuseCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax(
            "fuse", "Merge scans that are thick along different axes into one sharp volume.")
        .operand(
            "FIRST", "The scan whose position, field of view and intensities the result takes.")
        .operand("SECOND", "Another scan of the same contrast.")
        .more("IMAGE", "Further scans.")
        .option("o|output", "DIR", "The result folder (required).")
        .withProcedure(
            "translation, or rigid if the scans are turned",
            FuseJob.METHOD + ", or auto if a model is named");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    Procedure procedure =
        arguments.procedure(arguments.has("model") ? Methods.DEFAULT : FuseJob.METHOD);
    Path output = arguments.requiredPath("output");
    var job =
        new FuseJob(
            arguments.paths(0), procedure, !arguments.has("model") && !arguments.has("method"));
    return terminal.conclude(job.run(output, arguments.has("force"), session), output);
  }
}
