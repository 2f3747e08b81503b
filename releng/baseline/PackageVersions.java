import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Domain;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Type;
import java.io.File;

/** Checks by bnd's baseline that the version of each exported package tells what has changed. */
final class PackageVersions {
  private PackageVersions() {}

  /** Takes pairs of bundles: the released one, then today's. */
  public static void main(String[] bundles) throws Exception {
    boolean sound = true;
    for (int i = 0; i < bundles.length; i += 2) {
      try (Processor reporter = new Processor();
          Jar released = new Jar(new File(bundles[i]));
          Jar current = new Jar(new File(bundles[i + 1]))) {
        for (Baseline.Info change :
            new Baseline(reporter, new DiffPluginImpl()).baseline(current, released, null)) {
          sound &= isSound(change, released);
        }
      }
    }
    System.exit(sound ? 0 : 1);
  }

  private static boolean isSound(Baseline.Info change, Jar released) throws Exception {
    var promise = Domain.domain(released.getManifest()).getExportPackage().get(change.packageName);
    if (promise == null || promise.containsKey("x-friends:")) {
      return true;
    }
    Delta delta = change.packageDiff.getDelta();
    if (delta == Delta.MAJOR || delta == Delta.REMOVED) {
      System.err.println(change.packageName + " would break its users:");
      explain(change.packageDiff, "  ");
      return false;
    }
    boolean gained =
        change.packageDiff.getChildren().stream()
            .anyMatch(
                part ->
                    part.getType() != Type.VERSION
                        && (part.getDelta() == Delta.MINOR || part.getDelta() == Delta.ADDED));
    int leastMinor = change.olderVersion.getMinor() + (gained ? 1 : 0);
    if (change.newerVersion.getMajor() != change.olderVersion.getMajor()
        || change.newerVersion.getMinor() < leastMinor) {
      System.err.printf(
          "%s has the version %s; export it as %d.%d.0%n",
          change.packageName, change.newerVersion, change.olderVersion.getMajor(), leastMinor);
      return false;
    }
    return true;
  }

  private static void explain(Diff whole, String indent) {
    for (Diff part : whole.getChildren()) {
      if (part.getDelta() != Delta.UNCHANGED && part.getDelta() != Delta.IGNORED) {
        System.err.println(indent + part.getDelta() + " " + part.getType() + " " + part.getName());
        if (part.getDelta() == Delta.MAJOR) {
          explain(part, indent + "  ");
        }
      }
    }
  }
}
