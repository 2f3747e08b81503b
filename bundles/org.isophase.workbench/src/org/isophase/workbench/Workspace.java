package org.isophase.workbench;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eclipse.swt.widgets.Widget;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What a view or a handler may ask of the window. It can be injected. Whatever a menu offers is a
 * command of Eclipse's instead, and is run by its id.
 */
@ProviderType
public interface Workspace {
  /**
   * Has a view look now, and soon after every change of anything that this package tells, until a
   * widget is disposed of. That includes each step of scrolling, so it must be quick. One that
   * throws is not called again.
   */
  void watch(Widget owner, Runnable refresh);

  /** What the slices show now. */
  Sight sight();

  /** The image in a role, if one is open. */
  Optional<OpenImage> image(Role role);

  /** How the pair will be registered next. */
  NextRun nextRun();

  /** The runs of the open pair, oldest first. */
  Listing<FinishedRun> runs();

  /** The cohort under review, those that need a look first. Outside a review it has no rows. */
  Listing<CohortRow> cohort();

  /** The landmarks of the open pair. Selecting one brings it into view. */
  Listing<Landmark> landmarks();

  /**
   * Puts a tool into the user's hand until they take another, navigate or open something else. One
   * that throws is put away.
   *
   * @throws IllegalStateException if it needs two images, and fewer are open
   */
  void hold(Tool tool);

  /** Puts a tool away, and tells whether it was in hand. */
  boolean putAway(Tool tool);

  /** Opens files as if they had been dropped on the window. It returns before they are read. */
  void open(List<Path> files);

  /** Puts the crosshair on a point of the fixed image, and brings that into view. */
  void goTo(double... point);

  /** Pauses a series at a frame, counted from 0, or at the nearest that it has. */
  void goToFrame(int frame);

  /** Draws an overlay from now on, or anew if it is shown already. One that throws is hidden. */
  void show(Overlay overlay);

  /** Stops drawing an overlay, and tells whether it was shown. */
  boolean hide(Overlay overlay);

  /** Puts a sentence into the status line. */
  void say(String message);
}
