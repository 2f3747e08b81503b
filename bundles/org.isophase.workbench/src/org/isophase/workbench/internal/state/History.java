package org.isophase.workbench.internal.state;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A value whose changes can be undone.
 *
 * @param <T> an immutable type
 */
public final class History<T> {
  private final Deque<T> undone = new ArrayDeque<>();
  private final Deque<T> earlier = new ArrayDeque<>();
  private T present;
  private boolean inGesture;
  private boolean joining;

  History(T first) {
    present = first;
  }

  /** The value. */
  public T present() {
    return present;
  }

  /** Begins or ends a gesture, whose changes are undone together. */
  public void setInGesture(boolean begun) {
    inGesture = begun;
    joining = false;
  }

  /** Whether there is a change to undo, or else to redo. */
  public boolean canStep(boolean back) {
    return !(back ? earlier : undone).isEmpty();
  }

  void set(T other) {
    if (!joining) {
      earlier.push(present);
    }
    joining = inGesture;
    undone.clear();
    present = other;
  }

  void step(boolean back) {
    if (canStep(back)) {
      (back ? undone : earlier).push(present);
      present = (back ? earlier : undone).pop();
    }
  }
}
