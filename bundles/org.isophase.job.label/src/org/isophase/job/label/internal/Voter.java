package org.isophase.job.label.internal;

import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;

/** An atlas that has been registered to the scan, with the verdict on that registration. */
record Voter(Atlas atlas, AffineTransform pose, Verdict verdict, Warped warped, Likeness likeness) {
  boolean isConfirmed() {
    return verdict.isAligned();
  }
}
