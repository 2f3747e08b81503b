package org.isophase.workbench;

import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** What a view or a handler may ask of the window. It can be injected. */
@ProviderType
public interface Workspace {
  /** What the views show now. */
  Sight sight();

  /** Opens files as if they had been dropped on the window. It returns before they are read. */
  void open(List<Path> files);

  /** Puts the crosshair on a point of the fixed image, and brings that into view. */
  void goTo(double... point);

  /** Draws an overlay from now on, or anew if it is shown already. One that throws is hidden. */
  void show(Overlay overlay);

  /** Stops drawing an overlay, and tells whether it was shown. */
  boolean hide(Overlay overlay);

  /** Puts a sentence into the status line. */
  void say(String message);
}
