package org.isophase.workbench.internal.tools;

import java.util.Optional;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.state.OpenWork;

/** Shifts and turns the moving image. */
public record MoveTool(OpenWork work) implements Tool {
  @Override
  public String hint() {
    return "Drag or use the arrow keys to shift the moving image; right-drag to turn it about the"
        + " crosshair.";
  }

  @Override
  public Views views() {
    return Views.START;
  }

  @Override
  public Optional<Drag> press(SliceView view, Event mouse) {
    return Optional.of(Gestures.moving(view, mouse, work.viewing().camera().cursor(), this::move));
  }

  @Override
  public boolean key(SliceView view, Event key) {
    return Gestures.nudging(view, key, work.viewing().camera(), this::move);
  }

  private void move(AffineTransform motion) {
    work.setStart(work.document().start().nudged(motion));
  }
}
