package org.isophase.workbench.internal.tools;

import java.util.Optional;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;

/** Masks all but a box, through all slices. A box in another plane than the last trims the mask. */
public final class BoxTool implements Tool {
  private final OpenWork work;
  private double[] lastNormal = new double[3];
  private Optional<Band> band = Optional.empty();

  private record Band(SliceView view, Rectangle box) {}

  /** It masks the image that is shown. */
  public BoxTool(OpenWork work) {
    this.work = work;
  }

  @Override
  public String hint() {
    return "Drag a box around what is to count. A box in another view trims it."
        + BrushTool.target(work);
  }

  @Override
  public Views views() {
    return Views.ONE_IMAGE;
  }

  @Override
  public Optional<Drag> press(SliceView view, Event first) {
    if (first.button != 1) {
      return Optional.empty();
    }
    return Optional.of(
        new Drag() {
          @Override
          public void move(Event mouse) {
            band =
                Optional.of(
                    new Band(
                        view,
                        new Rectangle(
                            Math.min(first.x, mouse.x),
                            Math.min(first.y, mouse.y),
                            Math.abs(first.x - mouse.x),
                            Math.abs(first.y - mouse.y))));
          }

          @Override
          public void end(Event mouse) {
            band.map(Band::box)
                .filter(box -> box.width > 2 && box.height > 2)
                .ifPresent(box -> mask(view.slice(), box));
            band = Optional.empty();
          }
        });
  }

  @Override
  public void draw(SliceView view, GC gc) {
    band.filter(own -> own.view == view)
        .ifPresent(own -> Ink.CYAN.stroke(gc, () -> gc.drawRectangle(own.box)));
  }

  private void mask(Grid slice, Rectangle box) {
    Role role = work.viewing().inFront();
    Start start = work.document().start();
    double[] normal = Vectors.unit(slice.indexToPhysical().column(2));
    boolean trimming = Vectors.length(Vectors.cross(normal, lastNormal)) > 0.5;
    lastNormal = normal;
    AffineTransform toSquare =
        (role == Role.FIXED ? AffineTransform.identity(3) : start.fixedToMoving().inverse())
            .then(slice.physicalToIndex())
            .then(AffineTransform.translation(-box.x, -box.y, 0))
            .then(AffineTransform.scaling(1.0 / box.width, 1.0 / box.height, 1));
    DrawnMask whole =
        Optional.ofNullable(start.masks().get(Document.maskOf(role)))
            .filter(_ -> trimming)
            .orElseGet(() -> DrawnMask.of(work.document().side(role).orElseThrow().grid(), true));
    work.setStart(start.masked(Document.maskOf(role), Optional.of(whole.within(toSquare))));
  }
}
