package org.example.histogram;

import org.eclipse.e4.core.di.annotations.Execute;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.Workspace;

/** Hatches what the moving image does not cover, and so what the histogram leaves out. */
public final class Uncovered implements Overlay {
  private static final int RED = 0xff2020;
  private static final int PITCH = 6;

  /** Called by Eclipse for the command. */
  @Execute
  public void toggle(Workspace workspace) {
    if (!workspace.hide(this)) {
      workspace.show(this);
    }
  }

  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    if (sight.moving().isEmpty()) {
      return;
    }
    Grid fixed = sight.fixed().map(ScalarImage::grid).orElseThrow();
    Grid moving = sight.moving().get().grid();
    int width = slice.shape().length(0);
    for (int i = 0; i < pixels.length; i++) {
      if ((i % width + i / width) % PITCH == 0) {
        double[] point = slice.indexToPhysical().apply(i % width, i / width, 0);
        if (fixed.contains(point) && !moving.contains(sight.fixedToMoving().apply(point))) {
          pixels[i] = RED;
        }
      }
    }
  }
}
