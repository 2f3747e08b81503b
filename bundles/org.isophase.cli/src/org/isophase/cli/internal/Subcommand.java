package org.isophase.cli.internal;

import org.isophase.api.format.InputException;
import org.isophase.results.job.JobContext;

/** One command. */
interface Subcommand {
  /** Its name, operands and options. */
  Syntax syntax();

  /** Does the work and returns the exit status. */
  int run(TypedWords arguments, JobContext context, Terminal terminal) throws InputException;
}
