package org.isophase.workbench.internal.tools;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import org.eclipse.swt.graphics.GC;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.OpenWork;

/**
 * Draws the landmarks. Where the images are compared under a linear fit, a line leads to each
 * moving point.
 */
public record LandmarkMarks(OpenWork work) {
  /** More names would hide the image. */
  private static final int MOST_NAMES = 40;

  /** Points off the slice are faint, and have no name. */
  public void draw(SliceView view, GC gc) {
    Start start = work.document().start();
    Grid slice = view.slice();
    for (int i = 0; i < start.marks().size(); i++) {
      Landmark mark = start.marks().get(i);
      if (!(mark.in(view.alone().orElse(Role.FIXED)).orElse(null) instanceof double[] point)) {
        continue;
      }
      boolean selected = work.viewing().landmark().equals(OptionalInt.of(i));
      Ink ink = selected ? Ink.CYAN : mark.on() ? Ink.YELLOW : Ink.GREY;
      int[] at = onScreen(slice, point);
      boolean near = isOnSlice(view.alone(), slice, point);
      gc.setAlpha(near ? 255 : 60);
      ink.ring(gc, at[0], at[1]);
      if (!mark.on()) {
        ink.stroke(
            gc,
            () ->
                gc.drawLine(
                    at[0] - Ink.RADIUS,
                    at[1] + Ink.RADIUS,
                    at[0] + Ink.RADIUS,
                    at[1] - Ink.RADIUS));
      } else if (near
          && mark.isPair()
          && view.alone().isEmpty()
          && start.shown() instanceof AffineTransform pose) {
        int[] partner = onScreen(slice, pose.inverse().apply(mark.in(Role.MOVING).orElseThrow()));
        ink.stroke(gc, () -> gc.drawLine(at[0], at[1], partner[0], partner[1]));
      }
      if (near && (selected || start.marks().size() <= MOST_NAMES)) {
        ink.write(gc, mark.name() + (mark.isPair() ? "" : "?"), at[0] + Ink.RADIUS + 3, at[1] + 2);
      }
    }
    gc.setAlpha(255);
  }

  /** Whether a point is within a ring's radius of a slice, or within half a voxel. */
  boolean isOnSlice(Optional<Role> alone, Grid slice, double[] point) {
    double depth = Math.abs(slice.physicalToIndex().apply(point)[2]);
    Grid image = work.document().side(alone.orElse(Role.FIXED)).orElseThrow().fineGrid();
    return depth <= Ink.RADIUS
        || depth
                * Vectors.length(
                    image.physicalToIndex().applyToVector(slice.indexToPhysical().column(2)))
            <= 0.5;
  }

  private static int[] onScreen(Grid slice, double[] point) {
    return Arrays.stream(slice.physicalToIndex().apply(point))
        .mapToInt(value -> Math.clamp(Math.round(value), -30_000, 30_000))
        .toArray();
  }
}
