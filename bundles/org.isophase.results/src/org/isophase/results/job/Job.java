package org.isophase.results.job;

import java.util.concurrent.CancellationException;
import org.isophase.api.format.InputException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Work on files that a user can ask for. Its command, help, completion and form all come from its
 * description. It prints nothing, names no flag, and keeps no state between calls.
 */
@ConsumerType
public interface Job {
  /** What the job is and takes. */
  JobDescription description();

  /**
   * Does the work. The caller has checked the arguments against the description.
   *
   * @throws InputException if something that the user gave cannot be used
   * @throws CancellationException if the context's work is cancelled
   */
  Outcome run(Arguments arguments, JobContext context) throws InputException;
}
