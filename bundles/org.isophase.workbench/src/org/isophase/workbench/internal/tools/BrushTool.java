package org.isophase.workbench.internal.tools;

import java.util.Optional;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.results.PairFiles;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;

/** Paints a region with a ball, and erases it with the right button. */
public record BrushTool(OpenWork work, Appearance appearance, Paint paint) implements Tool {
  /** What the painted region means. */
  public enum Paint {
    COUNTING,
    EXCLUDED,
    RIGID
  }

  /** Tells which image a mask is drawn on. */
  static String target(OpenWork work) {
    Role role = work.viewing().inFront();
    return " This masks the "
        + role
        + " image; "
        + (role == Role.FIXED ? "2" : "1")
        + " shows the other."
        + (work.document().side(role).flatMap(Side::tiles).isPresent()
            ? " It is beyond memory, so its mask is as coarse as its overview."
            : "");
  }

  @Override
  public String hint() {
    return switch (paint) {
      case COUNTING -> "Drag to paint what is to count; right-drag to erase." + target(work);
      case EXCLUDED -> "Drag to paint what is to be left out; right-drag to erase." + target(work);
      case RIGID ->
          "Drag to paint what a deformation must not bend in the fixed image; right-drag to erase.";
    };
  }

  @Override
  public Views views() {
    return Views.ONE_IMAGE;
  }

  @Override
  public Optional<Drag> press(SliceView view, Event first) {
    double[][] last = {view.point(first)};
    Drag stroke =
        mouse -> {
          stroke(
              last[0],
              view.point(mouse),
              appearance.preferences().brush() * view.slice().spacing(0),
              first.button == 1);
          last[0] = view.point(mouse);
        };
    stroke.move(first);
    return Optional.of(stroke);
  }

  /** Erasing what counts, while there is no mask, leaves out only the ball. */
  private void stroke(double[] from, double[] to, double brush, boolean adding) {
    Role front = work.viewing().inFront();
    PairFiles.Role role =
        switch (paint) {
          case COUNTING -> Document.maskOf(front);
          case EXCLUDED ->
              front == Role.FIXED ? PairFiles.Role.FIXED_EXCLUDE : PairFiles.Role.MOVING_EXCLUDE;
          case RIGID -> PairFiles.Role.KEEP_RIGID;
        };
    Side side = work.document().side(Recipe.imageOf(role)).orElseThrow();
    Start start = work.document().start();
    Transform toImage =
        Recipe.imageOf(role) == Role.FIXED ? AffineTransform.identity(3) : start.shown();
    DrawnMask mask =
        Optional.ofNullable(start.masks().get(role))
            .orElseGet(() -> DrawnMask.of(side.grid(), paint == Paint.COUNTING && !adding));
    // A smaller ball could pass between the voxels, above all those of an overview.
    double radius = Math.max(brush, side.file().image().grid().leastSpacing());
    int steps = (int) (2 * Vectors.distance(from, to) / radius);
    for (int step = 0; step <= steps; step++) {
      double[] point =
          Vectors.plus(to, Vectors.times(Vectors.minus(from, to), step / (steps + 1.0)));
      mask = mask.withBall(toImage.apply(point), radius, adding);
    }
    work.setStart(start.masked(role, Optional.of(mask)));
  }
}
