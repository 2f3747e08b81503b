package org.isophase.workbench.internal.viewer;

import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.isophase.image.Vectors;
import org.isophase.workbench.Role;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.state.Cameras;
import org.isophase.workbench.internal.state.Changes;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Viewpoint;
import org.isophase.workbench.internal.tools.Gestures;

/** The mouse and the keys in one slice view. What the tool in hand does not take, navigates. */
final class SliceInput {
  private final SliceCanvas view;
  private final OpenWork work;
  private Optional<Gesture> gesture = Optional.empty();
  private boolean taken;

  /** A drag ends when something else is opened. */
  private record Gesture(Document document, Tool.Drag drag) {}

  /** The listener hears of the point of the fixed image that is under the mouse. */
  SliceInput(SliceCanvas view, OpenWork work, Consumer<double[]> hover) {
    this.view = view;
    this.work = work;
    Canvas canvas = view.canvas();
    Changes changes = work.changes();
    Listener point =
        event ->
            hover.accept(
                view.isOfMoving()
                    ? work.document().start().back(view.point(event))
                    : view.point(event));
    canvas.addListener(SWT.MouseDown, event -> changes.make(() -> press(event)));
    canvas.addListener(SWT.MouseUp, event -> changes.make(() -> release(event)));
    canvas.addListener(SWT.Dispose, _ -> work.document().history().setInGesture(false));
    canvas.addListener(
        SWT.MouseMove, event -> drag().ifPresent(drag -> changes.make(() -> drag.move(event))));
    canvas.addListener(SWT.MouseMove, point);
    canvas.addListener(SWT.MouseDoubleClick, _ -> changes.make(this::enlarge));
    canvas.addListener(SWT.MouseExit, _ -> hover.accept(work.viewing().camera().cursor()));
    canvas.addListener(SWT.MouseVerticalWheel, event -> changes.make(() -> wheel(event)));
    canvas.addListener(SWT.MouseVerticalWheel, point);
    canvas.addListener(
        SWT.KeyDown,
        event -> {
          changes.make(() -> key(event));
          hover.accept(work.viewing().camera().cursor());
        });
    canvas.addListener(SWT.Traverse, event -> event.doit = event.keyCode == SWT.TAB);
  }

  private Optional<Tool.Drag> drag() {
    return gesture.filter(own -> own.document == work.document()).map(Gesture::drag);
  }

  private void press(Event event) {
    release(event);
    view.canvas().setFocus();
    work.document().history().setInGesture(true);
    boolean panning = event.button == 2 || event.button == 1 && (event.stateMask & SWT.SHIFT) != 0;
    Optional<Tool.Drag> own =
        work.viewing()
            .tool()
            .filter(_ -> !panning && event.button <= 3)
            .flatMap(tool -> tool.press(view, event));
    taken = own.isPresent();
    gesture =
        Optional.of(new Gesture(work.document(), own.orElseGet(() -> navigation(event, panning))));
  }

  private void release(Event event) {
    Optional<Tool.Drag> ended = drag();
    gesture = Optional.empty();
    ended.ifPresent(drag -> drag.end(event));
    work.document().history().setInGesture(false);
  }

  private Tool.Drag navigation(Event press, boolean panning) {
    if (!panning && press.button == 1) {
      Tool.Drag pointing = mouse -> navigate(camera -> camera.setCursor(view.point(mouse)));
      pointing.move(press);
      return pointing;
    }
    Point last = new Point(press.x, press.y);
    return mouse -> {
      int right = mouse.x - last.x;
      int down = mouse.y - last.y;
      last.x = mouse.x;
      last.y = mouse.y;
      if (panning) {
        navigate(
            camera -> camera.pan(view.slice().indexToPhysical().applyToVector(-right, -down, 0)));
      } else {
        work.document()
            .restyle(
                view.alone()
                    .orElse(
                        (mouse.stateMask & SWT.SHIFT) != 0
                            ? Role.MOVING
                            : work.viewing().inFront()),
                layer ->
                    layer.windowed(
                        layer.window() * Math.exp(right / 200.0),
                        layer.level() + layer.window() * down / 300));
      }
    };
  }

  private void enlarge() {
    Cameras cameras = work.viewing().cameras();
    if (!taken) {
      cameras.enlarge(
          cameras.enlarged().isPresent() ? -1 : view.camera().planes().indexOf(view.plane()));
    }
  }

  private void wheel(Event event) {
    int clicks = Integer.signum(event.count);
    if ((event.stateMask & SWT.MOD1) != 0) {
      navigate(camera -> camera.zoom(Math.pow(1.2, clicks), view.point(event)));
    } else {
      navigate(camera -> camera.scroll(view.plane(), clicks));
    }
    event.doit = false;
  }

  private void key(Event event) {
    if (work.viewing().tool().filter(tool -> tool.key(view, event)).isPresent()) {
      return;
    }
    int times = Gestures.times(event);
    if (Gestures.arrow(view, event, view.camera().voxel()).orElse(null) instanceof double[] step) {
      navigate(camera -> camera.setCursor(Vectors.plus(camera.cursor(), step)));
    } else if (event.keyCode == SWT.PAGE_UP || event.keyCode == SWT.PAGE_DOWN) {
      navigate(
          camera -> camera.scroll(view.plane(), event.keyCode == SWT.PAGE_UP ? times : -times));
    } else if ("+=-".indexOf(event.character) >= 0) {
      navigate(camera -> camera.zoom(event.character == '-' ? 0.8 : 1.25, camera.cursor()));
    }
  }

  private void navigate(Consumer<Viewpoint> step) {
    step.accept(view.camera());
    if (!view.isOfMoving()) {
      work.viewing().leadMoving();
    }
  }
}
