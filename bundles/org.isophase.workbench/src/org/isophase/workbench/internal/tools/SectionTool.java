package org.isophase.workbench.internal.tools;

import java.util.Optional;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.AffineTransform;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;

/** Shifts and turns the section of a stack that is shown. The views across the stack navigate. */
public record SectionTool(OpenWork work) implements Tool {
  @Override
  public String hint() {
    return "Drag this section onto its neighbour, right-drag to turn it, or turn it over (Y). Then"
        + " link it again (Ctrl+K). E shows the cuts.";
  }

  @Override
  public Optional<Drag> press(SliceView view, Event mouse) {
    return Mending.showsASection(view.slice())
        ? Optional.of(Gestures.moving(view, mouse, work.viewing().camera().cursor(), this::move))
        : Optional.empty();
  }

  @Override
  public boolean key(SliceView view, Event key) {
    return Mending.showsASection(view.slice())
        && Gestures.nudging(view, key, work.viewing().camera(), this::move);
  }

  private void move(AffineTransform motion) {
    work.document()
        .mending()
        .ifPresent(
            mending -> mending.move(mending.sectionAt(work.viewing().camera().cursor()), motion));
  }
}
