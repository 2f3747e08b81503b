package org.isophase.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.osgi.launch.EquinoxFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;

/**
 * Equinox with an installation's bundles. Processes share nothing writable: they read a saved
 * wiring, or resolve their own in a scratch folder.
 */
final class Platform implements AutoCloseable {
  private final Path plugins;
  private final List<String> jars = new ArrayList<>();
  private final Path wiring;
  private final Path scratch =
      Path.of(
          System.getProperty("java.io.tmpdir", ""),
          "isophase-" + ProcessHandle.current().pid() + "-" + System.nanoTime());

  Platform(Path home) {
    plugins = home.resolve("plugins");
    for (String name : Objects.requireNonNullElse(plugins.toFile().list(), new String[0])) {
      if (name.endsWith(".jar")) {
        jars.add(name);
      }
    }
    Collections.sort(jars);
    // A wiring fits one set of bundles, in one place, on one JVM.
    wiring =
        Path.of(System.getProperty("isophase.caches", home.resolve("lib").toString()))
            .resolve(
                "wiring-"
                    + Integer.toHexString(
                        Objects.hash(
                            jars, home.toString(), System.getProperty("java.vm.version"))));
  }

  /** A folder that goes when the platform is closed. It need not exist yet. */
  Path scratch() {
    return scratch;
  }

  /** Starts the framework. The saved wiring serves only if no further bundle will be installed. */
  BundleContext start(boolean extensible) throws IOException, BundleException {
    if (!extensible && Files.isDirectory(wiring)) {
      return launch(wiring, true).getBundleContext();
    }
    Framework framework = launch(Files.createDirectory(scratch), false);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  // Equinox saves its state on a signal, so the folder must outlast that.
                  stop(framework);
                  close();
                }));
    return framework.getBundleContext();
  }

  void saveWiring() throws IOException, BundleException {
    Path fresh = wiring.resolveSibling(scratch.getFileName());
    stop(launch(Files.createDirectory(fresh), false));
    delete(wiring.toFile());
    Files.move(fresh, wiring, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    delete(scratch.toFile());
  }

  private Framework launch(Path storage, boolean saved) throws BundleException {
    Map<String, String> configuration =
        Map.of(
            Constants.FRAMEWORK_STORAGE,
            storage.toString(),
            // There is no config.ini, and Equinox fails to look for it under a path with a percent
            // sign.
            "eclipse.ignoreUserConfiguration",
            "true",
            "osgi.configuration.area.readOnly",
            Boolean.toString(saved),
            "osgi.locking",
            "none",
            "eclipse.stateSaveDelayInterval",
            "-1",
            "equinox.resolver.thread.count",
            "1",
            "ds.cache.metadata",
            "true",
            "osgi.instance.area.default",
            "file:" + scratch.resolve("workspace") + "/",
            "eclipse.product",
            "org.isophase.workbench.product");
    Framework framework =
        new EquinoxFactory().newFramework(configuration, new ClassPathBundles(plugins));
    framework.start();
    BundleContext context = framework.getBundleContext();
    for (String jar : saved ? List.<String>of() : jars) {
      context.installBundle(ClassPathBundles.SCHEME + jar);
    }
    for (Bundle bundle : context.getBundles()) {
      if ("org.apache.felix.scr".equals(bundle.getSymbolicName())
          || bundle.getHeaders("").get("Service-Component") != null) {
        bundle.start(Bundle.START_TRANSIENT);
      }
    }
    return framework;
  }

  private static void stop(Framework framework) {
    try {
      framework.stop();
      framework.waitForStop(10_000);
    } catch (BundleException | InterruptedException e) {
      throw new IllegalStateException("the framework did not stop", e);
    }
  }

  private static void delete(File file) {
    for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
      delete(child);
    }
    file.delete();
  }
}
