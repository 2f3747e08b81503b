package org.example.histogram;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.e4.core.di.annotations.Execute;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.Vectors;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.Workspace;

/** Measures the distance between the ends of a drag. */
public final class Ruler implements Tool {
  private final Workspace workspace;
  private List<double[]> ends = List.of();

  /** Called by Eclipse. */
  @Inject
  public Ruler(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Called by Eclipse for the command. */
  @Execute
  public void toggle() {
    if (!workspace.putAway(this)) {
      workspace.hold(this);
    }
  }

  @Override
  public String hint() {
    return "Drag to measure a distance.";
  }

  @Override
  public Optional<Drag> press(SliceView view, Event press) {
    if (press.button != 1) {
      return Optional.empty();
    }
    double[] from = view.point(press);
    return Optional.of(
        mouse -> {
          ends = List.of(from, view.point(mouse));
          workspace.say(
              String.format(Locale.ROOT, "Distance: %.1f", Vectors.distance(from, ends.getLast())));
        });
  }

  @Override
  public void draw(SliceView view, GC gc) {
    if (!ends.isEmpty()) {
      double[] from = view.pixel(ends.getFirst());
      double[] to = view.pixel(ends.getLast());
      gc.setForeground(gc.getDevice().getSystemColor(SWT.COLOR_RED));
      gc.drawLine((int) from[0], (int) from[1], (int) to[0], (int) to[1]);
    }
  }
}
