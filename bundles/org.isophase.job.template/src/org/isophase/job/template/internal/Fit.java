package org.isophase.job.template.internal;

import java.io.Serializable;
import java.util.List;
import org.isophase.image.AffineTransform;

/**
 * What a registration to a template has found, but for the transform itself, which stays on disk.
 *
 * @param affine the nearest affine transform from the template's foreground to the subject
 * @param reasons the doubts, in the front end's words; none if the result is confirmed
 */
record Fit(AffineTransform affine, IntensityMatch match, List<String> reasons)
    implements Serializable {
  Fit {
    reasons = List.copyOf(reasons);
  }

  boolean isConfirmed() {
    return reasons.isEmpty();
  }

  Fit withReasons(List<String> others) {
    return new Fit(affine, match, others);
  }
}
