package org.isophase.results;

import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A job that is one {@link Registration}. A front end may make that itself, to keep it in memory
 * and write its folder later or never.
 */
@ConsumerType
public interface PairJob extends Job {
  /** What the arguments ask for, apart from the output. */
  PairFiles files(Arguments arguments) throws InputException;
}
