package org.isophase.workbench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.results.Checksum;
import org.isophase.results.UserFiles;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;

/**
 * Carries Eclipse's saved model from one window to the next. Each process has a workspace of its
 * own, so that any number can run, and a layout is taken up only by the bundles that saved it.
 */
public final class SavedLayout {
  private static final String FILE = "layout.txt";

  private final Path model;
  private final BundleContext context;
  private volatile boolean forgotten;

  SavedLayout(BundleContext context) {
    String workspace = Objects.requireNonNull(context.getProperty("osgi.instance.area.default"));
    model =
        Path.of(
            workspace.substring("file:".length()),
            ".metadata",
            ".plugins",
            "org.eclipse.e4.workbench",
            "workbench.xmi");
    this.context = context;
    // Eclipse takes a removed drop-in's views out of the model, but leaves its handlers there.
    context.addBundleListener(
        event -> {
          if (event.getType() == BundleEvent.STOPPED && hasFragment(event.getBundle())) {
            forget();
          }
        });
  }

  /** Puts the last layout into the workspace. */
  void restore() {
    List<String> lines = UserFiles.read(FILE);
    List<String> saved = lines.stream().skip(1).toList();
    if (lines.isEmpty() || !lines.getFirst().equals(heading(saved))) {
      return;
    }
    try {
      Files.createDirectories(model.getParent());
      Files.write(model, saved);
    } catch (IOException _) {
      // The standard layout serves.

    }
  }

  /** Keeps what Eclipse has saved on closing. */
  void keep() {
    try {
      List<String> lines = forgotten ? List.of() : Files.readAllLines(model);
      UserFiles.write(
          FILE, Stream.concat(Stream.of(forgotten ? "" : heading(lines)), lines.stream()).toList());
    } catch (IOException _) {
      // The layout before stays.
    }
  }

  /** Lets the next window begin with the standard layout. */
  void forget() {
    forgotten = true;
  }

  /** It also covers the content, since Eclipse does not start on a spoilt model. */
  private String heading(List<String> lines) {
    return Checksum.of(key() + lines);
  }

  private static boolean hasFragment(Bundle bundle) {
    return bundle.getHeaders("").get("Model-Fragment") != null;
  }

  private String key() {
    return Stream.of(context.getBundles())
        .filter(bundle -> bundle.equals(context.getBundle()) || hasFragment(bundle))
        .map(bundle -> bundle.getSymbolicName() + bundle.getVersion())
        .sorted()
        .collect(Collectors.joining(" "));
  }
}
