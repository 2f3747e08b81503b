package org.isophase.workbench.internal.viewer;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Shell;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Viewpoint;

/**
 * Scrolls as fast as the views are drawn, and tells the rate. A picture is magnified and panned.
 */
public final class ScrollMeter {
  private static final int FRAMES = 250;

  /** The pixels by which a picture moves in each frame, as in a brisk drag. */
  private static final int STRIDE = 24;

  private final OpenWork work;
  private final Consumer<String> told;
  private final Display display = Display.getCurrent();
  private final long begun = System.nanoTime();
  private final Listener onPaint = this::painted;
  private int frames;
  private int direction = 1;

  private ScrollMeter(OpenWork work, Consumer<String> told) {
    this.work = work;
    this.told = told;
  }

  /** Starts the measurement, which ends in a sentence. */
  public static void start(OpenWork work, Consumer<String> told) {
    ScrollMeter meter = new ScrollMeter(work, told);
    meter.display.addFilter(SWT.Paint, meter.onPaint);
    work.changes().announce();
  }

  /** The same as soon as an image is open, for the benchmark. */
  public static void startWhenOpen(Shell shell, OpenWork work, Consumer<String> told) {
    AtomicBoolean started = new AtomicBoolean();
    work.changes()
        .watch(
            shell,
            () -> {
              if (work.document().ground().isPresent() && !started.getAndSet(true)) {
                start(work, told);
              }
            });
  }

  private void painted(Event event) {
    Viewpoint camera = work.viewing().camera();
    if (!(event.widget.getData() instanceof SliceCanvas view)
        || !view.plane().equals(camera.planes().getFirst())
        || !view.isAfter() && work.viewing().isSideBySide()) {
      return;
    }
    if (++frames < FRAMES) {
      display.asyncExec(() -> work.changes().make(() -> step(camera, view)));
    } else {
      display.removeFilter(SWT.Paint, onPaint);
      told.accept(
          "Scrolling ran at "
              + Math.round(frames * 1e9 / (System.nanoTime() - begun))
              + " frames a second.");
    }
  }

  private void step(Viewpoint camera, SliceCanvas view) {
    if (camera.planes().size() > 1) {
      direction *= camera.scroll(view.plane(), direction) ? 1 : -1;
      return;
    }
    Viewport port = view.viewport();
    camera.zoom(Math.max(1, port.grid().spacing(0) / camera.voxel()), camera.cursor());
    boolean inside =
        work.document()
            .ground()
            .orElseThrow()
            .grid()
            .contains(port.point(port.width() / 2.0 + direction * STRIDE, port.height() / 2.0));
    direction *= inside ? 1 : -1;
    camera.pan(view.viewport().pixelToSpace().applyToVector(direction * STRIDE, 0, 0));
  }
}
