package org.isophase.method.auto.internal;

import org.isophase.image.AffineTransform;
import org.isophase.registration.search.PoseScore;

/**
 * A pose that a search led to.
 *
 * @param source the search's name
 */
record Candidate(String source, AffineTransform pose, PoseScore score) {
  boolean isSignificant() {
    return score.isSignificant();
  }
}
