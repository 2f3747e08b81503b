package org.isophase.cli.internal;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.cli.internal.python.Server;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.osgi.framework.BundleContext;

/** {@code isophase python}, which the Python package starts. */
record PythonCommand(List<Job> jobs, BundleContext registry) implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("python", "Serve the Python package, which runs this by itself.")
        .operand("SCRATCH", "The package's temporary folder.");
  }

  @Override
  public int run(TypedWords arguments, JobContext context, Terminal terminal)
      throws InputException {
    terminal.setQuiet(true);
    registry.registerService(ImageFormat.class, Server.arrays(), null);
    try {
      new Server(context, jobs, arguments.paths(0).getFirst()).serve();
    } catch (InterruptedException _) {
      throw new CancellationException();
    }
    return Status.DONE;
  }
}
