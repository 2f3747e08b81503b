package org.isophase.workbench;

import java.util.Optional;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Event;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Gives the mouse a meaning in the slices. See {@link Workspace#hold}. The wheel, the middle button
 * and Shift with the left one always navigate.
 */
@ConsumerType
public interface Tool {
  /** What the slices show while a tool is in hand. */
  enum Views {
    /** What they showed before, which may be a result. */
    UNCHANGED,
    /** The two images compared at the start of the next run. */
    START,
    /** One image at that start: the fixed one, unless the user asks for the moving one. */
    ONE_IMAGE,
    /** Each image in its own space, and both compared at that start. */
    APART
  }

  /** What follows a press. All that it changes of the next run is undone in one step. */
  @ConsumerType
  @FunctionalInterface
  interface Drag {
    /** The mouse has moved, perhaps out of the view in which it was pressed. */
    void move(Event mouse);

    /** The button is released. */
    default void end(Event mouse) {}
  }

  /** A sentence or two on how to use it, which stand above the views. */
  String hint();

  /** Takes a press of the left or the right button, or else leaves it to navigation. */
  Optional<Drag> press(SliceView view, Event mouse);

  /** How the slices are to be shown. */
  default Views views() {
    return Views.UNCHANGED;
  }

  /** Tells whether it has taken a key that has no command, such as an arrow. */
  default boolean key(SliceView view, Event key) {
    return false;
  }

  /** Draws over a view. Each view is drawn again after every press, move and key. */
  default void draw(SliceView view, GC gc) {}
}
