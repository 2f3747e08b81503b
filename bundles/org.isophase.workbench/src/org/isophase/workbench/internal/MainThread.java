package org.isophase.workbench.internal;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.equinox.app.IApplicationContext;
import org.eclipse.osgi.service.runnable.ApplicationLauncher;
import org.eclipse.osgi.service.runnable.ParameterizedRunnable;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/**
 * Lends Eclipse the calling thread for its application, as its own launcher would. macOS needs
 * that.
 */
final class MainThread implements ApplicationLauncher {
  private final CompletableFuture<Callable<?>> application = new CompletableFuture<>();

  private MainThread() {}

  /** Runs the product that the framework's {@code eclipse.product} names, until it ends. */
  static void runApplication(BundleContext context) {
    MainThread launcher = new MainThread();
    context.registerService(ApplicationLauncher.class, launcher, null);
    try {
      // The bundle starts lazily, and then asks for the launcher.
      FrameworkUtil.getBundle(IApplicationContext.class).start(Bundle.START_TRANSIENT);
      launcher.application.get(1, TimeUnit.MINUTES).call();
    } catch (Exception e) {
      throw new IllegalStateException("the workbench stopped: " + e, e);
    }
  }

  @Override
  public void launch(@Nullable ParameterizedRunnable runnable, @Nullable Object context) {
    application.complete(() -> Objects.requireNonNull(runnable).run(context));
  }

  @Override
  public void shutdown() {}
}
