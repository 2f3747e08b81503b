package org.isophase.workbench.internal.state;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;

/** A section of a stack in green, on another in magenta. Each mapping leads into the volume. */
record SectionOverlay(
    Viewing viewing, Side volume, AffineTransform toPartner, AffineTransform toSection)
    implements Overlay {
  @Override
  public void paint(Sight sight, Grid slice, int[] pixels) {
    if (Mending.showsASection(slice)) {
      int[] below = viewing.levels(volume, volume.layer(), slice, toPartner);
      int[] above = viewing.levels(volume, volume.layer(), slice, toSection);
      boolean bright = Microscopy.isBrightField(volume.layer());
      Arrays.setAll(
          pixels,
          i ->
              above[i] < 0 && below[i] < 0
                  ? 0
                  : Mending.greenOnMagenta(above[i], below[i], bright));
    }
  }
}
