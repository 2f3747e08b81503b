package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import org.isophase.dropins.Dropin;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Installs and removes third-party bundles while the window stays open. */
public record DropinActions(Tasks tasks, Installed installed) {
  /** Asks for a jar and installs it. */
  public void install() {
    for (Path jar : Dialogs.open("Install a plug-in", "*.jar", false)) {
      tasks.start(
          "Installing",
          false,
          _ -> "Installed " + installed.dropins().add(jar).name() + ".",
          tasks::say);
    }
  }

  /** Removes a bundle. Its runs stay in the project. */
  public void remove(Dropin dropin) {
    tasks.start(
        "Removing",
        false,
        _ -> {
          installed.dropins().remove(dropin);
          return "Removed " + dropin.name() + ". Its file is now " + dropin.jar() + ".removed.";
        },
        tasks::say);
  }
}
