package org.isophase.results.job;

import org.isophase.api.format.InputException;
import org.osgi.annotation.versioning.ProviderType;

/** Runs a job in shares on machines that see the same files. The front end supplies it. */
@ProviderType
public interface Cluster {
  /**
   * Runs a job once for each {@link Shard} of its items, on the master that {@link Shard#SPARK}
   * names. A shard whose machine dies runs again, so the job must keep what is finished. A job may
   * call this once for each of its rounds.
   *
   * @return the last complaint of any shard, for when the job finds items undone
   */
  String run(JobDescription job, Arguments arguments, int items, JobContext context)
      throws InputException;
}
