package org.isophase.launcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.isophase.dropins.DropinFolders;
import org.isophase.dropins.Dropins;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/**
 * Starts Equinox and hands the arguments to the command line's service. Equinox's own launcher is
 * slower, and would swallow arguments such as {@code -data}.
 */
public final class Main {
  private Main() {}

  /**
   * Runs a command. The property {@code isophase.home} names the installation. To prepare quick
   * starts instead, {@code isophase.prepare} is first {@code wiring} and then {@code classes}.
   */
  public static void main(String[] arguments) {
    String preparation = System.getProperty("isophase.prepare", "");
    int status = 0;
    Path home = Path.of(System.getProperty("isophase.home", ""));
    try (Platform platform = new Platform(home)) {
      switch (preparation) {
        case "wiring" -> platform.saveWiring();
        case "classes" -> status = Training.run(command(platform.start(false)), platform.scratch());
        default -> status = command(start(platform, home)).applyAsInt(arguments);
      }
    } catch (IOException | BundleException | InvalidSyntaxException | RuntimeException e) {
      System.err.println(
          "isophase: cannot start ("
              + e.toString().replace('\n', ' ')
              + "); check the installation and the temporary folder");
      status = 1;
    }
    if (isInterrupted()) {
      // The shutdown hooks are clearing up, and the signal sets the status.
      return;
    }
    // An orderly stop of the framework would only save state that nothing will read.
    System.out.flush();
    if (Boolean.getBoolean("isophase.orderly")) {
      // A profiler writes its recording in a shutdown hook.
      System.exit(status);
    }
    Runtime.getRuntime().halt(status);
  }

  private static BundleContext start(Platform platform, Path home)
      throws IOException, BundleException {
    List<String> problems = new ArrayList<>();
    DropinFolders folders = DropinFolders.standard();
    List<Path> jars = folders.jars(problems::add);
    boolean desktop = Boolean.getBoolean("isophase.desktop");
    if (!desktop) {
      HeapGrowth.watch();
    }
    BundleContext context = platform.start(desktop || !jars.isEmpty());
    if (desktop) {
      DesktopBundles.start(home.resolve("workbench"), context);
    }
    if (!jars.isEmpty()) {
      new Dropins(context, folders).load(jars, problems::add);
    }
    for (String problem : problems) {
      System.err.println("isophase: warning: " + problem.replaceAll("\\p{Cntrl}", " "));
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

  private static boolean isInterrupted() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException _) {
      return true;
    }
  }
}
