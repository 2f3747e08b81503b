package org.isophase.workbench.internal.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isophase.api.MethodDescription;
import org.isophase.dropins.Dropins;
import org.isophase.results.job.Job;

/** The jobs, methods and drop-ins that there are now. */
public final class Installed {
  private final List<Job> jobs;
  private final Dropins dropins;
  private final Tasks tasks;
  private List<MethodDescription> methods = List.of();

  /** The list of jobs follows the service registry. */
  public Installed(List<Job> jobs, Dropins dropins, Tasks tasks) {
    this.jobs = jobs;
    this.dropins = dropins;
    this.tasks = tasks;
  }

  /** The jobs that are installed now, by their titles. */
  public List<Job> jobs() {
    return jobs.stream().sorted(Comparator.comparing(job -> job.description().title())).toList();
  }

  /** The methods that are installed, ordered by id. */
  public List<MethodDescription> methods() {
    // While a bundle is being installed, its service has not been inspected yet.
    if (!tasks.isBusy() || methods.isEmpty()) {
      methods = tasks.session().engine().methods();
    }
    return methods;
  }

  /** The third-party bundles. */
  public Dropins dropins() {
    return dropins;
  }

  /** The job with an id, if it is installed. */
  public Optional<Job> job(String id) {
    return jobs.stream().filter(job -> job.description().id().equals(id)).findFirst();
  }
}
