package org.isophase.job.label.internal;

import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;

/** An atlas that has been registered to the scan, with the verdict on that registration. */
record RegisteredAtlas(
    Atlas atlas,
    AffineTransform pose,
    Verdict verdict,
    WarpedAtlas warped,
    PatchSimilarity similarity) {
  boolean isConfirmed() {
    return verdict.isAligned();
  }
}
