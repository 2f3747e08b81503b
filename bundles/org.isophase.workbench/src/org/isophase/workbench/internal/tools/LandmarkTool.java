package org.isophase.workbench.internal.tools;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.state.OpenWork;

/** Places landmarks in the two images side by side, and drags them. */
public record LandmarkTool(OpenWork work, LandmarkActions landmarks) implements Tool {
  /** A shorter drag, in pixels, is a click. */
  private static final int SLACK = 3;

  @Override
  public String hint() {
    return "Click a point in one image, then the same point in the other. Drag a ring to move it,"
        + " or drag in the overlay to pull the moving image into place.";
  }

  @Override
  public Views views() {
    return Views.APART;
  }

  @Override
  public Optional<Drag> press(SliceView view, Event mouse) {
    if (mouse.button != 1) {
      return Optional.empty();
    }
    Role role = view.alone().orElse(Role.FIXED);
    double[] point = view.point(mouse);
    OptionalInt held = under(view, mouse);
    if (held.isPresent()) {
      work.viewing().selectLandmark(held.getAsInt());
      return Optional.of(
          dragging(view, mouse, held.getAsInt(), landmarks.all().get(held.getAsInt())));
    }
    work.viewing().cameras().in(role).setCursor(point);
    int count = landmarks.all().size();
    if (view.alone().isEmpty()) {
      work.viewing().leadMoving();
      double[] shown = work.document().start().shown().apply(point);
      return Optional.of(
          dragging(
              view, mouse, count, landmarks.fresh().at(Role.FIXED, point).at(Role.MOVING, shown)));
    }
    int index =
        IntStream.concat(work.viewing().landmark().stream(), IntStream.range(0, count))
            .filter(i -> landmarks.all().get(i).in(role).isEmpty())
            .findFirst()
            .orElse(count);
    Landmark mark =
        (index < count ? landmarks.all().get(index) : landmarks.fresh()).at(role, point);
    landmarks.put(index, mark);
    if (!mark.isPair()) {
      work.viewing().leadMoving();
    }
    return Optional.of(dragging(view, mouse, index, mark));
  }

  @Override
  public boolean key(SliceView view, Event key) {
    Role role = view.alone().orElse(Role.FIXED);
    Optional<double[]> step = Gestures.arrow(view, key, work.viewing().cameras().in(role).voxel());
    int index = work.viewing().landmark().orElse(-1);
    if (step.isPresent()
        && index >= 0
        && landmarks.all().get(index).in(role).orElse(null) instanceof double[] point) {
      landmarks.put(index, landmarks.all().get(index).at(role, Vectors.plus(point, step.get())));
      return true;
    }
    return false;
  }

  /** The point keeps its depth, and its distance from the mouse. */
  private Drag dragging(SliceView view, Event press, int index, Landmark mark) {
    Role role = view.alone().orElse(Role.FIXED);
    double[] grip = Vectors.minus(mark.in(role).orElseThrow(), view.point(press));
    var begun = new AtomicBoolean();
    return mouse -> {
      if (begun.get() || Math.hypot(mouse.x - press.x, mouse.y - press.y) >= SLACK) {
        begun.set(true);
        landmarks.put(index, mark.at(role, Vectors.plus(view.point(mouse), grip)));
      }
    };
  }

  private OptionalInt under(SliceView view, Event mouse) {
    var marks = new LandmarkMarks(work);
    Grid slice = view.slice();
    OptionalInt nearest = OptionalInt.empty();
    double least = Ink.RADIUS + SLACK;
    for (int i = 0; i < landmarks.all().size(); i++) {
      if (landmarks.all().get(i).in(view.alone().orElse(Role.FIXED)).orElse(null)
              instanceof double[] point
          && marks.isOnSlice(view.alone(), slice, point)) {
        double[] at = view.pixel(point);
        double distance = Math.hypot(at[0] - mouse.x, at[1] - mouse.y);
        nearest = distance <= least ? OptionalInt.of(i) : nearest;
        least = Math.min(least, distance);
      }
    }
    return nearest;
  }
}
