package org.isophase.workbench.internal.tools;

import java.util.Arrays;
import java.util.OptionalInt;
import org.eclipse.swt.graphics.GC;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.OpenWork;

/** Draws the landmarks. Where the images are compared, a line leads to each moving point. */
public record LandmarkMarks(OpenWork work) {
  /** Of a ring, in pixels. */
  static final int RADIUS = 6;

  /** More names would hide the image. */
  private static final int MOST_NAMES = 40;

  /** Points off the slice are faint, and have no name. */
  public void draw(SliceView view, GC gc) {
    Start start = work.document().start();
    for (int i = 0; i < start.marks().size(); i++) {
      Landmark mark = start.marks().get(i);
      boolean selected = work.viewing().landmark().equals(OptionalInt.of(i));
      Ink ink = selected ? Ink.CYAN : mark.on() ? Ink.YELLOW : Ink.GREY;
      if (mark.in(view.alone().orElse(Role.FIXED)).orElse(null) instanceof double[] point) {
        int[] at = onScreen(view, point);
        int[] partner =
            mark.in(Role.MOVING)
                .filter(_ -> view.alone().isEmpty() && mark.on())
                .map(own -> onScreen(view, start.back(own)))
                .orElse(at);
        gc.setAlpha(isOnSlice(view, point) ? 255 : 60);
        ink.stroke(
            gc,
            () -> {
              gc.drawOval(at[0] - RADIUS, at[1] - RADIUS, 2 * RADIUS, 2 * RADIUS);
              if (!mark.on()) {
                gc.drawLine(at[0] - RADIUS, at[1] + RADIUS, at[0] + RADIUS, at[1] - RADIUS);
              } else if (Math.hypot(partner[0] - at[0], partner[1] - at[1]) > 2) {
                gc.drawLine(at[0], at[1], partner[0], partner[1]);
              }
            });
        if (isOnSlice(view, point) && (selected || start.marks().size() <= MOST_NAMES)) {
          ink.write(gc, mark.name() + (mark.isPair() ? "" : "?"), at[0] + RADIUS + 3, at[1] + 2);
        }
      }
    }
    gc.setAlpha(255);
  }

  /** Whether a point is within a ring's radius of the slice, or within half a voxel. */
  boolean isOnSlice(SliceView view, double[] point) {
    Grid slice = view.slice();
    Grid image = work.document().side(view.alone().orElse(Role.FIXED)).orElseThrow().fineGrid();
    double depth = Math.abs(view.pixel(point)[2]);
    return depth <= RADIUS
        || depth
                * Vectors.length(
                    image.physicalToIndex().applyToVector(slice.indexToPhysical().column(2)))
            <= 0.5;
  }

  private static int[] onScreen(SliceView view, double[] point) {
    return Arrays.stream(view.pixel(point))
        .mapToInt(value -> Math.clamp(Math.round(value), -30_000, 30_000))
        .toArray();
  }
}
