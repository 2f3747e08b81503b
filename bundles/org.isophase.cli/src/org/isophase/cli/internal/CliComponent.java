package org.isophase.cli.internal;

import java.util.List;
import java.util.function.ToIntFunction;
import org.isophase.engine.Engine;
import org.isophase.results.job.Desktop;
import org.isophase.results.job.Job;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/**
 * Gathers the installed services. The launcher, which is outside the framework, finds it under a
 * type of the JDK.
 */
@Component(name = "org.isophase.cli", property = "isophase.command=main")
public final class CliComponent implements ToIntFunction<String[]> {
  private final Engine engine;
  private final List<Job> jobs;
  private final List<Desktop> desktops;
  private final BundleContext registry;

  /** Called by Declarative Services. */
  @Activate
  public CliComponent(
      @Reference Engine engine,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<Job> jobs,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<Desktop> desktops,
      BundleContext registry) {
    this.registry = registry;
    this.desktops = desktops;
    this.engine = engine;
    // They come by their ranking, which puts ours first.
    this.jobs = jobs;
  }

  @Override
  public int applyAsInt(String @Nullable [] arguments) {
    return new Isophase(engine, jobs, desktops, registry)
        .execute(arguments == null ? new String[0] : arguments);
  }
}
