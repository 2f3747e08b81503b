package org.isophase.jobs;

import org.isophase.image.Grid;
import org.isophase.image.Image;

/**
 * What a resampled image takes from the image that it is made like. The frames matter only to a
 * transform that moves time.
 */
public record Target(Grid grid, boolean physical, int frames, double frameSeconds) {
  /** The geometry of an image. */
  public static Target like(Image image) {
    return new Target(image.grid(), image.isPhysical(), image.frames(), image.frameSeconds());
  }
}
