package org.isophase.workbench.internal.state;

import java.util.Optional;
import java.util.OptionalInt;
import org.isophase.image.Grid;
import org.isophase.report.view.ViewPlane;
import org.isophase.workbench.Role;

/** Where the views look in the fixed space, and in the moving image's own. */
public final class Cameras {
  private final Viewpoint fixed;
  private final Viewpoint moving;
  private OptionalInt enlarged = OptionalInt.empty();

  Cameras(Document document) {
    fixed = of(document.ground());
    moving = of(document.side(Role.MOVING));
  }

  /** That of one space. */
  public Viewpoint in(Role space) {
    return space == Role.FIXED ? fixed : moving;
  }

  /** Shows both images whole. */
  public void fit() {
    fixed.fit();
    moving.fit();
  }

  /** The number of the only plane that is shown, if the user has chosen one. */
  public OptionalInt enlarged() {
    return enlarged;
  }

  /** Shows one plane, or all if there is no such plane. */
  public void enlarge(int plane) {
    enlarged =
        plane >= 0 && plane < fixed.planes().size() ? OptionalInt.of(plane) : OptionalInt.empty();
  }

  void follow(Cameras earlier) {
    if (fixed.planes().equals(earlier.fixed.planes())) {
      enlarged = earlier.enlarged;
    }
  }

  private static Viewpoint of(Optional<Side> image) {
    return image
        .map(
            side ->
                new Viewpoint(side.file().image().grid(), side.fineGrid(), Microscopy.planes(side)))
        .orElseGet(
            () -> new Viewpoint(Grid.of(2, 2), Grid.of(2, 2, 1), ViewPlane.of(Grid.of(2, 2))));
  }
}
