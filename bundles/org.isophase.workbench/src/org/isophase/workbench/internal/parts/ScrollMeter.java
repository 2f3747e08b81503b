package org.isophase.workbench.internal.parts;

import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Shell;
import org.isophase.report.view.ViewPlane;
import org.isophase.workbench.internal.state.Camera;
import org.isophase.workbench.internal.state.Desk;

/** Scrolls through all slices as fast as they are drawn, and tells the rate. */
public final class ScrollMeter {
  private static final int FRAMES = 250;

  private final Shell shell;
  private final Desk desk;
  private final long begun = System.nanoTime();
  private final Listener onPaint = this::painted;
  private int frames;
  private int direction = 1;

  private ScrollMeter(Shell shell, Desk desk) {
    this.shell = shell;
    this.desk = desk;
  }

  /** Starts the measurement. */
  public static void start(Shell shell, Desk desk) {
    ScrollMeter meter = new ScrollMeter(shell, desk);
    shell.getDisplay().addFilter(SWT.Paint, meter.onPaint);
    meter.step();
  }

  private void painted(Event event) {
    Camera camera = desk.viewing().camera();
    if (!(event.widget.getData() instanceof ViewPlane plane)
        || !plane.equals(camera.planes().getFirst())) {
      return;
    }
    if (++frames < FRAMES) {
      shell.getDisplay().asyncExec(this::step);
    } else {
      shell.getDisplay().removeFilter(SWT.Paint, onPaint);
      desk.tasks()
          .say(
              "Scrolling ran at "
                  + Math.round(frames * 1e9 / (System.nanoTime() - begun))
                  + " frames a second.");
    }
  }

  private void step() {
    Camera camera = desk.viewing().camera();
    direction *= camera.scroll(camera.planes().getFirst(), direction) ? 1 : -1;
    desk.changed();
  }
}
