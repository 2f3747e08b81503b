package org.isophase.workbench.internal.state;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Widget;

/** Tells the parts of the window that something has changed, so that each looks again. */
public final class Changes {
  private final Display display = Display.getDefault();
  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
  private final AtomicBoolean pending = new AtomicBoolean();

  /** Has a widget look now, and after every change while it lives. */
  public void watch(Widget widget, Runnable refresh) {
    watchers.add(refresh);
    widget.addListener(SWT.Dispose, _ -> watchers.remove(refresh));
    refresh.run();
  }

  /** Makes a change, and announces it. */
  public void make(Runnable edit) {
    edit.run();
    announce();
  }

  /** Announces a change, from any thread. Announcements in quick succession count as one. */
  public void announce() {
    if (!pending.getAndSet(true) && !display.isDisposed()) {
      display.asyncExec(
          () -> {
            pending.set(false);
            watchers.stream().filter(watchers::contains).forEach(Runnable::run);
          });
    }
  }
}
