package org.isophase.workbench;

import org.isophase.image.Grid;
import org.osgi.annotation.versioning.ConsumerType;

/** Something that is drawn over the slices. See {@link Workspace#show}. */
@ConsumerType
public interface Overlay {
  /**
   * Changes the pixels of one slice. It is called whenever a view is drawn anew, so it must be
   * quick.
   *
   * @param slice the pixels as a grid of one slice in the fixed image's space
   * @param pixels their colours 0xRRGGBB, row by row
   */
  void paint(Sight sight, Grid slice, int[] pixels);
}
