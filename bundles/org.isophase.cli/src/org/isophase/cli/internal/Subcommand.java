package org.isophase.cli.internal;

import org.isophase.api.format.InputException;
import org.isophase.jobs.Session;

/** One command, whose fields picocli has filled in. */
interface Subcommand {
  /** Does the work and returns the exit status. */
  int run(Session session, Terminal terminal, boolean force) throws InputException;
}
