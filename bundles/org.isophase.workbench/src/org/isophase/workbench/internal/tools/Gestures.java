package org.isophase.workbench.internal.tools;

import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.state.Viewpoint;

/** What several tools make of the mouse and the keys. */
public final class Gestures {
  private Gestures() {}

  /** The step of an arrow key in a view: one length, or ten with Shift. */
  public static Optional<double[]> arrow(SliceView view, Event key, double length) {
    int right = key.keyCode == SWT.ARROW_RIGHT ? 1 : key.keyCode == SWT.ARROW_LEFT ? -1 : 0;
    int down = key.keyCode == SWT.ARROW_DOWN ? 1 : key.keyCode == SWT.ARROW_UP ? -1 : 0;
    Grid slice = view.slice();
    return right == 0 && down == 0
        ? Optional.empty()
        : Optional.of(
            Vectors.times(
                slice.indexToPhysical().applyToVector(right, down, 0),
                times(key) * length / slice.spacing(0)));
  }

  /** Ten with Shift, and otherwise one. */
  public static int times(Event key) {
    return (key.stateMask & SWT.SHIFT) != 0 ? 10 : 1;
  }

  /** A drag that tells each step of a shift, or with the right button of a turn about a point. */
  static Tool.Drag moving(
      SliceView view, Event press, double[] pivot, Consumer<AffineTransform> step) {
    // The views may change their size meanwhile, so the last place is kept in pixels.
    Event[] last = {press};
    return mouse -> {
      double[] from = view.point(last[0]);
      double[] to = view.point(mouse);
      step.accept(
          press.button == 1
              ? AffineTransform.translation(Vectors.minus(to, from))
              : turn(view, pivot, bearing(view, pivot, to) - bearing(view, pivot, from)));
      last[0] = mouse;
    };
  }

  /**
   * Tells the shift of an arrow key, or the turn of a comma or a full stop; false for other keys.
   */
  static boolean nudging(
      SliceView view, Event key, Viewpoint camera, Consumer<AffineTransform> step) {
    if ((key.keyCode == ',' || key.keyCode == '.') && (key.stateMask & SWT.MOD1) == 0) {
      step.accept(
          turn(
              view,
              camera.cursor(),
              Math.toRadians(key.keyCode == '.' ? times(key) : -times(key))));
      return true;
    }
    Optional<double[]> shift = arrow(view, key, camera.voxel());
    shift.map(AffineTransform::translation).ifPresent(step);
    return shift.isPresent();
  }

  /** Clockwise in a view. */
  private static AffineTransform turn(SliceView view, double[] pivot, double radians) {
    return Rotations.of(
            Vectors.times(Vectors.unit(view.slice().indexToPhysical().column(2)), radians))
        .taking(pivot, pivot);
  }

  private static double bearing(SliceView view, double[] pivot, double[] point) {
    double[] way = Vectors.minus(view.pixel(point), view.pixel(pivot));
    return Math.atan2(way[1], way[0]);
  }
}
