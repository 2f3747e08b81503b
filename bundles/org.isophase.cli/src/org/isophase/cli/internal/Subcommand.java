package org.isophase.cli.internal;

import org.isophase.api.format.InputException;
import org.isophase.jobs.Session;

/** One command. */
interface Subcommand {
  /** Its name, operands and options. */
  Syntax syntax();

  /** Does the work and returns the exit status. */
  int run(Arguments arguments, Session session, Terminal terminal) throws InputException;
}
