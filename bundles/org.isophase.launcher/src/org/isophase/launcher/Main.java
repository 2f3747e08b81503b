package org.isophase.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;

/**
 * Starts Equinox on throw-away storage, so that processes share no state, and hands the arguments
 * to the command line's service. Equinox's own launcher is slower and would swallow arguments such
 * as {@code -data}.
 */
public final class Main {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  private Main() {}

  /** Runs a command. The property {@code isophase.home} names the installation. */
  public static void main(String[] arguments) {
    int status;
    try {
      status = command(start()).applyAsInt(arguments);
    } catch (IOException | BundleException | InvalidSyntaxException | RuntimeException e) {
      System.err.println(
          "isophase: cannot start ("
              + e.toString().replace('\n', ' ')
              + "); check the installation and the temporary folder");
      status = 1;
    }
    // An orderly stop of the framework would only save state that is about to be deleted.
    System.exit(status);
  }

  private static BundleContext start() throws IOException, BundleException {
    Path storage =
        Files.createDirectory(
            Path.of(
                System.getProperty("java.io.tmpdir", ""),
                "isophase-" + ProcessHandle.current().pid() + "-" + System.nanoTime()));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(storage.toFile())));
    Map<String, String> configuration = new HashMap<>();
    configuration.put(Constants.FRAMEWORK_STORAGE, storage.toString());
    configuration.put("osgi.locking", "none");
    configuration.put("eclipse.stateSaveDelayInterval", "-1");
    configuration.put("equinox.resolver.thread.count", "1");
    if (!Boolean.getBoolean("isophase.scalar") && loadVectorModule()) {
      configuration.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, VECTOR_MODULE);
    }
    Framework framework =
        ServiceLoader.load(FrameworkFactory.class)
            .findFirst()
            .orElseThrow()
            .newFramework(configuration);
    framework.start();
    BundleContext context = framework.getBundleContext();
    List<Bundle> bundles = new ArrayList<>();
    try (Stream<Path> jars =
        Files.list(Path.of(System.getProperty("isophase.home", ""), "plugins"))) {
      for (Path jar : jars.sorted().toList()) {
        if (!jar.getFileName().toString().startsWith("org.eclipse.osgi_")) {
          bundles.add(context.installBundle("reference:file:" + jar.toAbsolutePath()));
        }
      }
    }
    for (Bundle bundle : bundles) {
      if ("org.apache.felix.scr".equals(bundle.getSymbolicName())
          || bundle.getHeaders("").get("Service-Component") != null) {
        bundle.start(Bundle.START_TRANSIENT);
      }
    }
    return context;
  }

  @SuppressWarnings("unchecked")
  private static ToIntFunction<String[]> command(BundleContext context)
      throws InvalidSyntaxException {
    ServiceReference<?>[] found =
        context.getServiceReferences(ToIntFunction.class.getName(), "(isophase.command=main)");
    if (found == null) {
      throw new IllegalStateException("the command line's bundle is missing");
    }
    return (ToIntFunction<String[]>) Objects.requireNonNull(context.getService(found[0]));
  }

  /**
   * With {@code --add-modules} the JVM would warn on every run. This way is internal to the JDK; if
   * it fails, the scalar kernels run.
   */
  private static boolean loadVectorModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_MODULE);
      return true;
    } catch (ReflectiveOperationException | RuntimeException _) {
      return false;
    }
  }

  private static void delete(File file) {
    for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
      delete(child);
    }
    file.delete();
  }
}
