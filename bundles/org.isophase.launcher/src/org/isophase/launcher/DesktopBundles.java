package org.isophase.launcher;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

/** Eclipse RCP and the workbench. They lie apart, so that other commands do not pay for them. */
final class DesktopBundles {
  private DesktopBundles() {}

  /** Starts what a folder holds; a headless installation has no such folder. */
  static void start(Path folder, BundleContext context) throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (File jar : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
      // Equinox takes what follows "file:" as it stands, without decoding it.
      bundles.add(context.installBundle("reference:file:" + jar.getAbsolutePath()));
    }
    bundles.sort(Comparator.comparing(Bundle::getSymbolicName));
    for (boolean lazy : new boolean[] {true, false}) {
      for (Bundle bundle : bundles) {
        var headers = bundle.getHeaders("");
        if (lazy && headers.get(Constants.BUNDLE_ACTIVATIONPOLICY) != null) {
          bundle.start(Bundle.START_TRANSIENT | Bundle.START_ACTIVATION_POLICY);
        } else if (!lazy
            && headers.get("Service-Component") != null
            && headers.get(Constants.BUNDLE_ACTIVATIONPOLICY) == null) {
          bundle.start(Bundle.START_TRANSIENT);
        }
      }
    }
  }
}
