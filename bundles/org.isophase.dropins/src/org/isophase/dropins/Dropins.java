package org.isophase.dropins;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.isophase.api.format.InputException;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;

/** Installs and removes third-party bundles. One that fails is named and left out. */
public record Dropins(BundleContext context, DropinFolders folders) {
  private static final String SCHEME = "dropin:";
  private static final String WORKBENCH = "org.isophase.workbench";
  private static final String REBUILD =
      "remove it, or ask its author for a build that fits this Isophase";

  /** Installs all jars before it starts any, since they may need each other. */
  public void load(List<Path> jars, Consumer<String> problems) {
    Inspection inspection = new Inspection(context);
    List<Bundle> bundles = new ArrayList<>();
    for (Path jar : jars) {
      try {
        bundles.add(install(jar));
      } catch (InputException e) {
        problems.accept(String.valueOf(e.getMessage()));
      }
    }
    for (Bundle bundle : bundles) {
      try {
        if (isForAbsentWindow(bundle)) {
          continue;
        }
        start(bundle, inspection);
      } catch (InputException e) {
        problems.accept(String.valueOf(e.getMessage()));
      }
    }
  }

  /** Puts a jar to use now, and into a drop-in folder for later starts. */
  public Dropin add(Path jar) throws InputException {
    Bundle trial = install(jar.toAbsolutePath());
    // An open window takes in a fragment as soon as its bundle starts, so that must be only once.
    if (trial.getHeaders("").get(Inspection.MODEL_FRAGMENT) == null || !resolves(trial)) {
      start(trial, new Inspection(context));
    }
    uninstall(trial);
    Bundle kept = install(folders.keep(jar));
    try {
      start(kept, new Inspection(context));
    } catch (InputException e) {
      remove(describe(kept));
      throw e;
    }
    return describe(kept);
  }

  /** Takes a bundle out of use. Its jar is only renamed, since it may be the user's one copy. */
  public void remove(Dropin dropin) throws InputException {
    Path jar = dropin.jar();
    try {
      if (Files.exists(jar)) {
        Files.move(
            jar,
            jar.resolveSibling(jar.getFileName() + ".removed"),
            StandardCopyOption.REPLACE_EXISTING);
      }
    } catch (IOException _) {
      throw new InputException(
          jar, "you may not change its folder", "ask the folder's owner to remove it");
    }
    if (context.getBundle(SCHEME + jar.toUri()) instanceof Bundle bundle) {
      uninstall(bundle);
    }
  }

  /** The third-party bundles that are in use. */
  public List<Dropin> installed() {
    return Arrays.stream(context.getBundles())
        .filter(bundle -> bundle.getLocation().startsWith(SCHEME))
        .map(Dropins::describe)
        .toList();
  }

  private Bundle install(Path jar) throws InputException {
    try (JarFile archive = new JarFile(jar.toFile());
        InputStream content = Files.newInputStream(jar)) {
      Manifest manifest = archive.getManifest();
      String header =
          manifest == null
              ? null
              : manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME);
      if (header == null) {
        throw new InputException(
            jar, "it is a plain jar, not an OSGi bundle", "build it with bnd-maven-plugin");
      }
      String name = header.split(";")[0].strip();
      for (Bundle other : context.getBundles()) {
        if (name.equals(other.getSymbolicName())) {
          throw new InputException(
              jar,
              "it is a duplicate of the bundle " + describe(other).name(),
              "keep only one of them");
        }
      }
      return context.installBundle(SCHEME + jar.toUri(), content);
    } catch (IOException e) {
      throw new InputException(
          jar, "it is corrupt or unreadable (" + e.getMessage() + ")", "copy it again");
    } catch (BundleException | IllegalArgumentException e) {
      throw new InputException(jar, "its manifest is not valid (" + oneLine(e) + ")", REBUILD);
    }
  }

  private void start(Bundle bundle, Inspection inspection) throws InputException {
    Optional<String> fault;
    try {
      bundle.start(Bundle.START_TRANSIENT);
      fault = inspection.fault(bundle);
    } catch (BundleException e) {
      fault =
          Optional.of(
              e.getType() == BundleException.RESOLVE_ERROR
                  ? "it cannot be resolved ("
                      + oneLine(e).replaceFirst(".*?Unresolved requirement:", "it needs")
                      + ")"
                  : "it cannot start ("
                      + oneLine(e.getCause() instanceof Throwable cause ? cause : e)
                      + ")");
    }
    if (fault.isPresent()) {
      uninstall(bundle);
      throw new InputException(describe(bundle).jar(), fault.get(), REBUILD);
    }
  }

  /** A bundle for the workbench cannot be resolved for any other command, which is no fault. */
  private boolean isForAbsentWindow(Bundle bundle) {
    var headers = bundle.getHeaders("");
    return (headers.get(Inspection.MODEL_FRAGMENT) != null
            || String.valueOf(headers.get(Constants.IMPORT_PACKAGE)).contains(WORKBENCH))
        && Arrays.stream(context.getBundles())
            .noneMatch(other -> WORKBENCH.equals(other.getSymbolicName()))
        && !resolves(bundle);
  }

  private boolean resolves(Bundle bundle) {
    return Objects.requireNonNull(context.getBundle(0).adapt(FrameworkWiring.class))
        .resolveBundles(List.of(bundle));
  }

  private void uninstall(Bundle bundle) throws InputException {
    try {
      bundle.uninstall();
      Objects.requireNonNull(context.getBundle(0).adapt(FrameworkWiring.class))
          .refreshBundles(List.of(bundle));
    } catch (BundleException e) {
      throw new InputException(
          describe(bundle).jar(),
          "it cannot be stopped (" + oneLine(e) + ")",
          "start Isophase again");
    }
  }

  private static Dropin describe(Bundle bundle) {
    String location = bundle.getLocation();
    return new Dropin(
        location.startsWith(SCHEME)
            ? Path.of(URI.create(location.substring(SCHEME.length())))
            : Path.of(""),
        bundle.getSymbolicName() + " " + bundle.getVersion());
  }

  private static String oneLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).strip().replaceAll("\\s+", " ");
  }
}
