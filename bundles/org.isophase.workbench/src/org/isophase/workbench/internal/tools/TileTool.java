package org.isophase.workbench.internal.tools;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.actions.MendActions;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.stored.Assembly;

/** Drags the tiles of a mosaic. */
public record TileTool(OpenWork work, MendActions actions) implements Tool {
  @Override
  public String hint() {
    return "Drag a tile until its overlaps turn grey, then link it again (Ctrl+K). G goes to the"
        + " next seam.";
  }

  @Override
  public Optional<Drag> press(SliceView view, Event mouse) {
    Mending mending = work.document().mending().orElseThrow();
    List<Assembly.Piece> tiles = mending.assembly().pieces();
    double[] point = view.point(mouse);
    // Of tiles that lie on each other, the one in hand comes first, and then a doubtful one.
    Optional<Integer> held =
        IntStream.range(0, tiles.size())
            .filter(
                i ->
                    mouse.button == 1
                        && covers(tiles.get(i), mending.place(i).inverse().apply(point)))
            .boxed()
            .min(
                Comparator.comparing((Integer i) -> i != mending.selected())
                    .thenComparing(i -> tiles.get(i).reasons().isEmpty())
                    .thenComparingDouble(i -> Vectors.distance(point, mending.centre(i))));
    held.ifPresent(i -> actions.select(i, Optional.empty(), tiles.get(i).title() + "."));
    return held.map(i -> Gestures.moving(view, mouse, point, motion -> mending.move(i, motion)));
  }

  @Override
  public boolean key(SliceView view, Event key) {
    Mending mending = work.document().mending().orElseThrow();
    Optional<double[]> step =
        Gestures.arrow(view, key, work.viewing().camera().voxel())
            .filter(_ -> mending.selected() >= 0);
    step.ifPresent(shift -> mending.move(mending.selected(), AffineTransform.translation(shift)));
    return step.isPresent();
  }

  private static boolean covers(Assembly.Piece tile, double[] pixel) {
    return IntStream.range(0, 3)
        .allMatch(axis -> pixel[axis] >= -0.5 && pixel[axis] <= tile.size()[axis] - 0.5);
  }
}
