package org.isophase.workbench.internal.state;

import java.util.Locale;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.results.PairFiles;
import org.isophase.workbench.Sight;

/** Which of the two images. */
public enum Role {
  FIXED,
  MOVING;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The part that this image's mask plays. */
  public PairFiles.Role mask() {
    return this == FIXED ? PairFiles.Role.FIXED_MASK : PairFiles.Role.MOVING_MASK;
  }

  /** Takes the points of the slices into this image. */
  Transform fromFixed(Sight sight) {
    return this == FIXED ? AffineTransform.identity(3) : sight.fixedToMoving();
  }
}
