package org.isophase.workbench.internal.state;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.isophase.workbench.Overlay;

/** How the window looks, whatever is open: the preferences, and the overlays of drop-ins. */
public final class Appearance {
  private final Changes changes;
  private final Set<Overlay> overlays = new LinkedHashSet<>();
  private int overlayChanges;
  private Preferences preferences = Preferences.load();

  /** Begins with the saved preferences. */
  public Appearance(Changes changes) {
    this.changes = changes;
  }

  /** The user's preferences. */
  public Preferences preferences() {
    return preferences;
  }

  /** Changes the preferences, for later windows too. */
  public void setPreferences(Preferences other) {
    preferences = other;
    other.save();
    changes.announce();
  }

  /** The overlays of drop-ins. */
  public List<Overlay> overlays() {
    return List.copyOf(overlays);
  }

  /** Grows whenever one of those must be drawn anew. */
  public int overlayChanges() {
    return overlayChanges;
  }

  /** Shows or hides a drop-in's overlay, and tells whether it was shown. */
  public boolean setShown(Overlay overlay, boolean shown) {
    overlayChanges++;
    changes.announce();
    return shown ? !overlays.add(overlay) : overlays.remove(overlay);
  }
}
