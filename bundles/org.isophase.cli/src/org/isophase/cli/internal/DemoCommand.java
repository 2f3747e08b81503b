package org.isophase.cli.internal;

import java.nio.file.Path;
import java.util.Locale;
import org.isophase.api.format.InputException;
import org.isophase.jobs.DemoJob;
import org.isophase.jobs.Session;

/** {@code isophase demo}. */
final class DemoCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax(
            "demo", "Turn and move a real head scan by a known amount, and register it back.")
        .option(
            "o|output",
            "DIR",
            "Where the scans and the result go (default: a new temporary folder).");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {

    Path folder =
        arguments
            .path("output")
            .orElse(
                Path.of(
                    System.getProperty("java.io.tmpdir", ""),
                    "isophase-demo-" + Long.toString(System.nanoTime(), 36)));
    DemoJob demo = DemoJob.run(folder, arguments.has("force"), session);
    terminal.summarise(
        "scan",
        "Colin 27 head, T1 MRI at 2 mm (McConnell Brain Imaging Centre, McGill University)");
    terminal.summarise("truth", demo.truth().describe("mm"));
    terminal.summarise("estimate", demo.registration().motion().describe("mm"));
    terminal.summarise("error", String.format(Locale.ROOT, "%.4f mm", demo.error()));
    return terminal.conclude(demo.registration().verdict(), folder);
  }
}
