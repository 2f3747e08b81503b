package org.isophase.workbench.internal.viewer;

import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.Vectors;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.actions.StartActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.state.Viewpoint;

/** The mouse and the keys in one slice view. */
final class SliceInput {
  private final SliceCanvas view;
  private final Desk desk;
  private Point last = new Point(0, 0);
  private int button;
  private boolean dragged;
  private Point first = new Point(0, 0);
  private final LastBox lastBox;

  /** The plane in which the views' last box was drawn. A box in that plane replaces it. */
  static final class LastBox {
    private Optional<ViewPlane> plane = Optional.empty();
  }

  /** The listener hears of the point under the mouse. */
  SliceInput(SliceCanvas view, Desk desk, LastBox lastBox, Consumer<double[]> hover) {
    this.lastBox = lastBox;
    this.view = view;
    this.desk = desk;
    Canvas canvas = view.canvas();
    canvas.addListener(SWT.MouseDown, this::press);
    canvas.addListener(SWT.MouseUp, _ -> release());
    canvas.addListener(
        SWT.MouseMove,
        event -> {
          if (button != 0) {
            desk.change(() -> drag(event));
          }
          hover.accept(view.viewport().point(event.x, event.y));
        });
    canvas.addListener(SWT.MouseExit, _ -> hover.accept(camera().cursor()));
    canvas.addListener(
        SWT.MouseVerticalWheel,
        event -> {
          desk.change(() -> wheel(event));
          hover.accept(view.viewport().point(event.x, event.y));
        });
    canvas.addListener(
        SWT.KeyDown,
        event -> {
          desk.change(() -> key(event));
          hover.accept(camera().cursor());
        });
    canvas.addListener(SWT.Traverse, event -> event.doit = event.keyCode == SWT.TAB);
  }

  private void press(Event event) {
    view.canvas().setFocus();
    button = event.button == 1 && (event.stateMask & SWT.SHIFT) != 0 ? 2 : event.button;
    last = new Point(event.x, event.y);
    dragged = false;
    first = last;
    double[] point = view.viewport().point(event.x, event.y);
    if (button == 1 && desk.viewing().tool() == Viewing.Tool.LANDMARKS) {
      desk.viewing().addLandmark(point);
      button = 0;
    } else if (button != 2 && holds(Viewing.Tool.BRUSH)) {
      stroke(point, point, true);
    } else if (button == 1 && holds(Viewing.Tool.NAVIGATE)) {
      camera().setCursor(point);
    }
    desk.changed();
  }

  private void release() {
    Rectangle box = box();
    if (button == 1 && holds(Viewing.Tool.BOX) && box.width > 2 && box.height > 2) {
      new LayerActions(desk)
          .box(
              view.viewport(),
              box,
              lastBox.plane.filter(plane -> !plane.equals(view.plane())).isPresent());
      lastBox.plane = Optional.of(view.plane());
    }
    button = 0;
    desk.change(() -> view.setBand(Optional.empty()));
  }

  private Rectangle box() {
    return new Rectangle(
        Math.min(first.x, last.x),
        Math.min(first.y, last.y),
        Math.abs(first.x - last.x),
        Math.abs(first.y - last.y));
  }

  private void stroke(double[] from, double[] to, boolean separate) {
    double radius = desk.preferences().brush() * view.viewport().grid().spacing(0);
    new LayerActions(desk).stroke(from, to, radius, button == 1, separate);
  }

  private void drag(Event event) {
    Viewport viewport = view.viewport();
    double[] point = viewport.point(event.x, event.y);
    double[] moved = Vectors.minus(point, viewport.point(last.x, last.y));
    int right = event.x - last.x;
    int down = event.y - last.y;
    if (button == 2) {
      camera().pan(Vectors.times(moved, -1));
    } else if (holds(Viewing.Tool.BRUSH)) {
      stroke(viewport.point(last.x, last.y), point, false);
    } else if (holds(Viewing.Tool.BOX) && button == 1) {
      last = new Point(event.x, event.y);
      view.setBand(Optional.of(box()));
    } else if (isNudging() && button == 1) {
      new StartActions(desk).shift(moved, !dragged);
    } else if (isNudging()) {
      double[] pivot = viewport.pixel(camera().cursor());
      double angle =
          Math.atan2(event.y - pivot[1], event.x - pivot[0])
              - Math.atan2(last.y - pivot[1], last.x - pivot[0]);
      new StartActions(desk).turn(view.plane(), Math.toDegrees(angle), !dragged);
    } else if (button == 1) {
      camera().setCursor(point);
    } else {
      desk.document()
          .restyle(
              (event.stateMask & SWT.SHIFT) != 0 ? Role.MOVING : desk.viewing().inFront(),
              layer ->
                  layer.windowed(
                      layer.window() * Math.exp(right / 200.0),
                      layer.level() + layer.window() * down / 300));
    }
    last = new Point(event.x, event.y);
    dragged = true;
  }

  private void wheel(Event event) {
    int clicks = Integer.signum(event.count);
    if ((event.stateMask & SWT.MOD1) != 0) {
      camera().zoom(Math.pow(1.2, clicks), view.viewport().point(event.x, event.y));
    } else {
      camera().scroll(view.plane(), clicks);
    }
    event.doit = false;
  }

  private void key(Event event) {
    int right = event.keyCode == SWT.ARROW_RIGHT ? 1 : event.keyCode == SWT.ARROW_LEFT ? -1 : 0;
    int down = event.keyCode == SWT.ARROW_DOWN ? 1 : event.keyCode == SWT.ARROW_UP ? -1 : 0;
    int times = (event.stateMask & SWT.SHIFT) != 0 ? 10 : 1;
    double[] step =
        Vectors.times(view.plane().axes().applyToVector(right, down, 0), times * camera().voxel());
    if ((right != 0 || down != 0) && isNudging()) {
      new StartActions(desk).shift(step, true);
    } else if (right != 0 || down != 0) {
      camera().setCursor(Vectors.plus(camera().cursor(), step));
    } else if (event.keyCode == SWT.PAGE_UP || event.keyCode == SWT.PAGE_DOWN) {
      camera().scroll(view.plane(), event.keyCode == SWT.PAGE_UP ? times : -times);
    } else if ("+=-".indexOf(event.character) >= 0) {
      camera().zoom(event.character == '-' ? 0.8 : 1.25, camera().cursor());
    } else if (isNudging()
        && (event.keyCode == ',' || event.keyCode == '.')
        && (event.stateMask & SWT.MOD1) == 0) {
      new StartActions(desk).turn(view.plane(), event.keyCode == '.' ? times : -times, true);
    }
  }

  private boolean isNudging() {
    return holds(Viewing.Tool.NUDGE);
  }

  private boolean holds(Viewing.Tool tool) {
    return desk.viewing().tool() == tool;
  }

  private Viewpoint camera() {
    return desk.viewing().camera();
  }
}
