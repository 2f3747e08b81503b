package org.isophase.workbench;

import java.util.Optional;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.Grid;
import org.osgi.annotation.versioning.ProviderType;

/** One of the slices on the screen, as it is at the moment of each call. */
@ProviderType
public interface SliceView {
  /**
   * The image that it shows in that image's own space. If there is none, its space is the fixed
   * one.
   */
  Optional<Role> alone();

  /** Its pixels as a grid of one slice, whose axes point right, down and into the screen. */
  Grid slice();

  /** The point under the mouse. */
  default double[] point(Event mouse) {
    return slice().indexToPhysical().apply(mouse.x, mouse.y, 0);
  }

  /** The column and the row of a point, and how many pixels it lies behind the slice. */
  default double[] pixel(double[] point) {
    return slice().physicalToIndex().apply(point);
  }
}
